import type { deviceNetRequests } from '@shared/contract/devicenet';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';
import { openDeviceNet } from './networks';
import { followMacId, planBaudRate, planMacId, readStatus } from './node-address';

export function deviceNetHandlers(context: Context): Handlers<typeof deviceNetRequests> {
  const { sites, devices, writes } = context;
  writes.ended.listen(({ device, result }) => void (result && followMacId(context, device, result)));
  return {
    'devicenet.ports': ({ siteId }) => sites.get(siteId).serialPorts.list(),
    'devicenet.open': ({ siteId, way }) => openDeviceNet(context, sites.get(siteId), way),
    'devicenet.status': ({ deviceId }) => readStatus(context, devices.get(deviceId)),
    'devicenet.planMacId': async ({ deviceId, macId }) => {
      const device = devices.get(deviceId);
      return writes.offer(device, await planMacId(context, device, macId));
    },
    'devicenet.planBaudRate': async ({ deviceId, kbits }) => {
      const device = devices.get(deviceId);
      return writes.offer(device, await planBaudRate(context, device, kbits));
    },
  };
}
