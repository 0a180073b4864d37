import { readFile } from 'node:fs/promises';

/** The MACs that this PC last found at an address, one for each adapter. Only Linux tells without another program. */
export async function neighbourMacs(address: string): Promise<string[]> {
  const table = await readFile('/proc/net/arp', 'utf8').catch(() => '');
  const rows = table.split('\n').map((line) => line.split(/\s+/));
  return rows.flatMap(([ip, , , mac]) => (ip === address && mac ? [mac.toUpperCase()] : []));
}
