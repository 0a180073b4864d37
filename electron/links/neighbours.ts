import { readFile } from 'node:fs/promises';

/** The MAC that this PC last found at an address. Only Linux tells without another program. */
export async function neighbourMac(address: string): Promise<string | undefined> {
  const table = await readFile('/proc/net/arp', 'utf8').catch(() => '');
  const rows = table.split('\n').map((line) => line.split(/\s+/));
  return rows.find(([ip]) => ip === address)?.[3]?.toUpperCase();
}
