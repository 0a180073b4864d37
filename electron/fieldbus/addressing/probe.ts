import { Service } from '@shared/cip/codes';
import type { Identity } from '@shared/cip/identity';
import { ENIP_PORT } from '@shared/enip/encapsulation';
import type { SocketAddress } from '@shared/ipv4';
import { attemptAsync, type Result } from '@shared/problem';
import { sleep } from '@shared/timing';
import { neighbourMacs } from '../../links/neighbours';
import type { Network } from '../../links/network';
import { EnipSession } from '../enip/session';
import { identify, IdentityAttribute, identityPath } from '../reading';
import { readMacs } from './read-network';

const PROBE_MS = 800;
/** The pause is the longest that a family asks for between two like requests. */
const PING = { count: 5, pauseMs: 300, failures: 2, timeoutMs: 1000 };

export interface Holder {
  /** Absent for a host that is no EtherNet/IP device. */
  identity?: Identity;
  /** Empty where they cannot be learnt. */
  macs: string[];
}

/** Who has this address. A host that drops what it does not know, as Windows does, goes unnoticed. */
export async function probe(
  network: Network,
  address: string,
  port = ENIP_PORT,
): Promise<Holder | undefined> {
  const knock = await attemptAsync(() => network.connect({ address, port }, PROBE_MS));
  if (knock.ok) knock.value.close();
  else if (knock.problem.code !== 'connection-refused') return undefined;
  const session = new EnipSession(network, { address, port });
  const identity = await attemptAsync(() => identify(session));
  const told = identity.ok ? await attemptAsync(() => readMacs(session)) : undefined;
  await session.close();
  // A device need not have the Ethernet Link object.
  const macs = told?.ok && told.value.length > 0 ? told.value : await neighbourMacs(address);
  return { identity: identity.ok ? identity.value : undefined, macs };
}

/** Times a few requests on a connection of their own. Unlike ICMP, this shows that the firmware answers. */
export async function ping(network: Network, target: SocketAddress): Promise<Result<number>[]> {
  const session = new EnipSession(network, target, { timeoutMs: PING.timeoutMs });
  const results: Result<number>[] = [];
  const roundTrip = async (): Promise<number> => {
    await session.ends();
    const start = performance.now();
    await session.request(Service.GetAttributeSingle, identityPath(IdentityAttribute.VendorId));
    return performance.now() - start;
  };
  while (results.length < PING.count && results.filter(({ ok }) => !ok).length < PING.failures) {
    if (results.length > 0) await sleep(PING.pauseMs);
    results.push(await attemptAsync(roundTrip));
  }
  await session.close();
  return results;
}
