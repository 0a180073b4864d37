import { addressText } from '@shared/cip/address';
import type { DeviceView, Live } from '@shared/contract/devices';
import { byRole, roleValue } from '@shared/encoders/model';
import { resolutionOf, rpmPerCount, velocityFormatOf } from '@shared/encoders/resolution';
import type { Device } from './device';

export function viewOf(device: Device): DeviceView {
  const { id, segmentId, via, identity, state, problem, modelRevision, owned, choices, notes } = device;
  const { imported, model } = device.described;
  return {
    id,
    segmentId,
    siteId: device.site.id,
    address: addressText(device.address),
    via,
    identity,
    state,
    problem,
    familyId: device.model.familyId,
    familyChosen: choices.familyId !== undefined,
    physicalAssumed: model.physicalAssumed === true,
    isEncoder: byRole(model, 'position') !== undefined,
    eds: imported && { id: imported.id, fileName: imported.fileName, chosen: imported.id === choices.edsId },
    modelRevision,
    owned,
    unsaved: Object.keys(device.unsaved).length > 0,
    addressConflict: notes.addressConflict === true,
    name: notes.name,
    hostName: notes.hostName,
    unit: notes.unit,
  };
}

export function liveOf({ model, values, state, identity, notes, via }: Device): Live {
  const velocity = roleValue(model, values, 'velocity');
  const perCount = rpmPerCount(model, values);
  const { askingForAddress, addressConflict, links } = notes;
  const answering = {
    identity: { status: identity.status, state: identity.state },
    alarm: Boolean(roleValue(model, values, 'alarms')),
    warning: Boolean(roleValue(model, values, 'warnings')),
    connected: via === 'slcan',
    links,
  };
  return {
    position: roleValue(model, values, 'position'),
    resolution: resolutionOf(model, values),
    velocity,
    velocityUnit: velocityFormatOf(model, values)?.word,
    rpm: velocity === undefined || perCount === undefined ? undefined : Number(velocity) * perCount,
    leds: { askingForAddress, addressConflict, ...(state === 'online' ? answering : {}) },
  };
}
