import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, vi } from 'vitest';
import { startProgram } from '../../support/programs';
import type { Machine } from './machine';
import { scratchFolder } from './peers';

export const MALFORMED = '_ws.malformed || _ws.expert.severity>=error';

/** Broadcasts its text to the discard port, by the adapter that has the address. */
const SEND_MARK = `
  const [address, mark] = process.argv.slice(1);
  const socket = require('node:dgram').createSocket('udp4').bind(0, address, () => {
    socket.setBroadcast(true);
    setInterval(() => socket.send(mark, 9, '255.255.255.255'), 50);
  });`;

/** Gives these fields, by default the summary, of each frame that passes the display filter. */
export type Frames = (filter: string, ...fields: string[]) => Promise<string[][]>;

/** Captures on the adapter `name`, which has `address`. The function that it gives ends the capture. */
export async function capture(
  machine: Machine,
  name: string,
  address: string,
): Promise<() => Promise<Frames>> {
  const file = path.join(scratchFolder(), 'capture.pcapng');
  const dumpcap = machine.start('dumpcap', '-q', '-i', name, '-w', file);
  // Once a mark is in the file, the capture runs, and all that came before the mark is there too.
  const catchUp = async () => {
    const mark = randomUUID();
    const sender = machine.start(process.execPath, '-e', SEND_MARK, address, mark);
    await vi.waitUntil(() => existsSync(file) && readFileSync(file).includes(mark), 30_000);
    await sender.stop();
  };
  await catchUp();
  return async () => {
    await catchUp();
    await dumpcap.stop();
    return async (filter, ...fields) => {
      const columns = (fields.length > 0 ? fields : ['_ws.col.Info']).flatMap((field) => ['-e', field]);
      const wanted = `(${filter}) && !(udp.dstport == 9)`;
      const tshark = await startProgram([
        'tshark',
        '-n',
        '-r',
        file,
        '-Y',
        wanted,
        '-T',
        'fields',
        ...columns,
      ]).ended;
      expect(tshark.status, tshark.stderr).toBe(0);
      return tshark.stdout.split('\n').flatMap((line) => (line ? [line.split('\t')] : []));
    };
  };
}
