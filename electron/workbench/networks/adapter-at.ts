import { isLoopback, LOOPBACK_MASK, normaliseIp } from '@shared/ipv4';
import { invalid } from '@shared/problem';
import type { Adapter } from '../../links/network';
import type { Site } from '../../links/site';

/** The adapter that has this address. The system does not list one without a link. */
export function adapterAt({ network }: Site, text: string): Adapter {
  const address = normaliseIp(text);
  const all = network.adapters();
  const adapter = all.find((candidate) => candidate.address === address);
  if (adapter) return adapter;
  throw invalid('no-such-adapter', `No adapter with a link has the address ${address}.`, {
    remedy:
      all.length > 0
        ? `Plug in its cable, or choose one of ${all.map((each) => each.address).join(', ')}.`
        : 'Plug in the cable.',
  });
}

/** For the command line, where a script may be tried against a simulated device on the same PC. */
export function adapterOrLoopbackAt(site: Site, text: string): Adapter {
  const address = normaliseIp(text);
  if (!isLoopback(address)) return adapterAt(site, address);
  return { name: 'loopback', address, mask: LOOPBACK_MASK, mac: '00:00:00:00:00:00' };
}
