import {
  addressText,
  expandHosts,
  hostText,
  isRange,
  MAX_SCAN_ADDRESSES,
  parseAddress,
  parseBus,
} from '@shared/cip/address';
import type { Input } from '@shared/api';
import type { Found } from '@shared/contract/networks';
import { normaliseIp } from '@shared/ipv4';
import { invalid, toProblem, type Problem } from '@shared/problem';
import { scanAdapters, scanHosts, type ScanResult } from '../../fieldbus/enip/discovery';
import type { Adapter } from '../../links/network';
import type { Site } from '../../links/site';
import type { Context } from '../context';

/** Every address of the adapter that has this one. */
function adapterWith({ network }: Site, text: string): Adapter[] {
  const address = normaliseIp(text);
  const all = network.adapters();
  const name = all.find((adapter) => adapter.address === address)?.name;
  if (name !== undefined) return all.filter((adapter) => adapter.name === name);
  throw invalid('no-such-adapter', `No adapter with a link has the address ${address}.`, {
    remedy:
      all.length > 0
        ? `Choose one of ${all.map((adapter) => adapter.address).join(', ')}.`
        : 'Plug in the cable.',
  });
}

/** Finds devices by broadcast, by unicast, and behind routes, all at once. */
export async function findDevices(
  { devices, sites, buses }: Context,
  { targets, adapter, bus, ourMacId }: Input<'networks.find'>,
): Promise<{ found: Found[]; problems: Problem[] }> {
  const site = sites.get('real');
  const busAddress = bus === undefined ? undefined : parseBus(bus, ourMacId);
  const isDirect = (text: string): boolean => isRange(text) || !text.includes('/');
  const hosts = targets.filter(isDirect).flatMap(expandHosts);
  if (hosts.length > MAX_SCAN_ADDRESSES) {
    throw invalid('bad-range', `That is ${hosts.length} addresses, and the limit is ${MAX_SCAN_ADDRESSES}.`);
  }
  const indirect = targets.filter((text) => !isDirect(text)).map((text) => parseAddress(text, ourMacId));
  const adapters = adapter === undefined ? [] : adapterWith(site, adapter);

  const found = new Map<string, Found>();
  const problems: Problem[] = [];
  const add = (entry: Found): void => void found.set(`${entry.address} ${entry.identity.serial}`, entry);
  const note = (error: unknown): void => void problems.push(toProblem(error));
  const take = (result: ScanResult): void => {
    for (const { from, identity } of result.found) add({ address: hostText(from), identity });
    problems.push(...result.problems);
  };
  await Promise.all([
    scanAdapters(site.network, adapters).then(take),
    hosts.length > 0 && scanHosts(site.network, hosts).then(take),
    busAddress &&
      buses
        .find(site, busAddress, (problem) => problems.push(problem))
        .then((nodes) => nodes.forEach(add), note),
    ...indirect.map((address) =>
      devices
        .identifyAt(site, address)
        .then((identity) => add({ address: addressText(address), identity }), note),
    ),
  ]);
  return {
    found: [...found.values()].sort((a, b) => a.address.localeCompare(b.address, 'en', { numeric: true })),
    problems,
  };
}
