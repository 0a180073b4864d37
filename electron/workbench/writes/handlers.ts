import type { Handlers } from '@shared/contract/request';
import type { writesRequests } from '@shared/contract/writes';
import { parseAddress } from '@shared/cip/address';
import type { Context } from '../context';
import { openLink } from '../devices/link';
import { sendRaw } from './raw-request';

export function writesHandlers({
  devices,
  writes,
  journal,
  sites,
  buses,
}: Context): Handlers<typeof writesRequests> {
  return {
    'writes.plan': async ({ deviceId, intent }) => {
      const device = devices.get(deviceId);
      return writes.offer(device, await writes.plan(device, intent));
    },
    'writes.raw': async ({ address: text, ourMacId, ...request }) => {
      const address = parseAddress(text, ourMacId);
      const { channel } = await openLink(sites.get('real'), address, buses);
      return sendRaw(journal, { channel, address }, request).finally(() => channel.close());
    },
    'writes.run': ({ offerId, overrides }) => writes.run(offerId, overrides),
  };
}
