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
import { invalid, toProblem, type Problem } from '@shared/problem';
import { scanAdapters, scanHosts, type ScanResult } from '../../fieldbus/enip/discovery';
import type { Context } from '../context';
import { adapterAt } from './adapter-at';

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
  const adapterName = adapter === undefined ? undefined : adapterAt(site, adapter).name;
  const adapters =
    adapter === undefined ? [] : site.network.adapters().filter(({ name }) => name === adapterName);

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
