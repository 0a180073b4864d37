import { parseAddress } from '@shared/cip/address';
import type { devicesRequests, Readings } from '@shared/contract/devices';
import type { Handlers } from '@shared/contract/request';
import { parseEds } from '@shared/eds/parse';
import { findParameter, isReadable, type Parameter } from '@shared/encoders/model';
import { physicalText } from '@shared/encoders/resolution';
import { cancelled } from '@shared/problem';
import type { Context } from '../context';
import { openAddresses } from '../networks/ethernet';
import type { Device } from './device';
import { BUNDLE_SIZE } from './read-parameters';
import { liveOf, viewOf } from './views';

export function devicesHandlers(context: Context): Handlers<typeof devicesRequests> {
  const { devices, sites, emit } = context;
  const cancellations = new WeakMap<Device, number>();

  const upload = async (device: Device, parameters: Parameter[]): Promise<Readings> => {
    const all: Readings = { values: {}, problems: {} };
    const cancelledBefore = cancellations.get(device);
    for (let done = 0; done < parameters.length; done += BUNDLE_SIZE) {
      if (cancellations.get(device) !== cancelledBefore) throw cancelled();
      emit('devices.readProgress', { deviceId: device.id, done, total: parameters.length });
      const { values, problems } = await device.read(parameters.slice(done, done + BUNDLE_SIZE));
      Object.assign(all.values, values);
      Object.assign(all.problems, problems);
    }
    return all;
  };

  return {
    'devices.list': () => ({
      views: devices.all().map(viewOf),
      live: Object.fromEntries(devices.all().map((device) => [device.id, liveOf(device)])),
    }),
    'devices.connect': async ({ address, ourMacId, familyId, physical, eds }) => {
      const site = sites.get('real');
      const choices = {
        ...(familyId && { familyId }),
        ...(physical && { physical: physicalText(physical) }),
        description: eds && parseEds(eds),
      };
      return viewOf(
        await devices.connect(site, openAddresses(context, site), parseAddress(address, ourMacId), choices),
      );
    },
    'devices.remove': ({ deviceId }) => devices.remove(devices.get(deviceId)),
    'devices.choose': ({ deviceId, familyId, edsId, physical }) =>
      devices.choose(devices.get(deviceId), {
        ...(familyId !== undefined && { familyId: familyId ?? undefined }),
        ...(edsId !== undefined && { edsId: edsId ?? undefined }),
        ...(physical !== undefined && { physical: physical ? physicalText(physical) : undefined }),
      }),
    'devices.details': ({ deviceId }) => {
      const { model, values, problems, drafts } = devices.get(deviceId);
      return { model, values, problems, drafts };
    },
    'devices.read': async ({ deviceId, keys }) => {
      const device = devices.get(deviceId);
      await device.ready();
      const wanted =
        keys?.map((key) => findParameter(device.model, key)) ??
        device.model.parameters.filter(({ hidden }) => !hidden);
      return upload(device, wanted.filter(isReadable));
    },
    'devices.cancelRead': ({ deviceId }) => {
      const device = devices.get(deviceId);
      cancellations.set(device, (cancellations.get(device) ?? 0) + 1);
    },
    'devices.focus': ({ deviceId, keys }) => devices.focus(deviceId, keys),
    'devices.setDrafts': ({ deviceId, drafts }) => {
      devices.get(deviceId).drafts = drafts;
    },
  };
}
