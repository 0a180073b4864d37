// Sequential Get_Attribute_Single against one minimal responder, by three clients in turns.
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import net from 'node:net';
import type * as StEthernetIp from 'st-ethernet-ip';
import { fromHex } from '@shared/bytes';
import { getAttribute } from '@shared/cip/channel';
import { Command, ENIP_PORT, HEADER_SIZE } from '@shared/enip/encapsulation';
import { EnipSession } from '../electron/fieldbus/enip/session';
import { realNetwork } from '../electron/links/real-network';
import { median, verdict } from './support/figures';

// st-ethernet-ip knows no other port.
const RESPONDER = { address: '127.0.0.1', port: ENIP_PORT };
const ROUNDS = 101;
const READS = 1000;
const POSITION = 0x12345678;
const REQUEST = fromHex(
  `6f001800 01000000 ${'00'.repeat(16)} 000000000000 0200 00000000 b2000800 0e03202324 01300a`,
);
const REPLY_DATA = fromHex('000000000000 0200 00000000 b2000800 8e000000 78563412');

type Read = () => Promise<Uint8Array>;

function respond(): void {
  const server = net.createServer({ noDelay: true }, (socket) => {
    const reply = Buffer.concat([Buffer.alloc(HEADER_SIZE), REPLY_DATA]);
    socket.on('error', () => undefined);
    socket.on('data', (request) => {
      if (request[0] === Command.RegisterSession) socket.write(request.fill(1, 4, 5));
      if (request[0] !== Command.SendRRData) return;
      request.copy(reply, 0, 0, HEADER_SIZE);
      reply.writeUInt16LE(REPLY_DATA.length, 2);
      socket.write(reply);
    });
  });
  server.listen(RESPONDER.port, RESPONDER.address, () => process.send?.('ready'));
  process.once('disconnect', () => process.exit());
}

/** The ceiling: it sends fixed bytes, and checks nothing. */
async function bareSocket(): Promise<Read> {
  const socket = net.connect({ host: RESPONDER.address, port: RESPONDER.port, noDelay: true });
  await once(socket, 'connect');
  let answer: (data: Uint8Array) => void = () => undefined;
  socket.on('data', (reply) => answer(reply.subarray(-4)));
  return () =>
    new Promise((resolve) => {
      answer = resolve;
      socket.write(REQUEST);
    });
}

async function stEthernetIp(): Promise<Read> {
  // It looks for files beside its own, so it cannot be bundled.
  const { Controller } = createRequire(import.meta.url)('st-ethernet-ip') as typeof StEthernetIp;
  const controller = new Controller(false);
  await controller.connect(RESPONDER.address, Buffer.alloc(0), false);
  return () => controller.getAttributeSingle(0x23, 1, 0x0a);
}

function ours(): Read {
  const session = new EnipSession(realNetwork, RESPONDER);
  return () => getAttribute(session, { classId: 0x23, instance: 1, attribute: 0x0a });
}

async function readsPerSecond(read: Read): Promise<number> {
  if (Buffer.from(await read()).readUInt32LE() !== POSITION) throw new Error('A client read a wrong value.');
  const start = performance.now();
  for (let i = 0; i < READS; i++) await read();
  return (READS * 1000) / (performance.now() - start);
}

async function compare(): Promise<void> {
  // Unpinned, the figures vary threefold with where the system puts the two processes.
  const pinned = spawnSync('taskset', ['-apc', '0', String(process.pid)]).status === 0;
  const responder = fork(process.argv[1] ?? '', ['--respond']);
  await once(responder, 'message');
  const clients = { ours: ours(), st: await stEthernetIp(), bare: await bareSocket() };
  const rounds: Record<keyof typeof clients, number>[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push({
      ours: await readsPerSecond(clients.ours),
      st: await readsPerSecond(clients.st),
      bare: await readsPerSecond(clients.bare),
    });
  }
  const rate = (name: keyof typeof clients): string => median(rounds.map((round) => round[name])).toFixed(0);
  console.log(`Median of ${ROUNDS} rounds of ${READS} reads, ${pinned ? 'on one core' : 'not pinned'}`);
  console.log(
    `Reads a second: ours ${rate('ours')}, st-ethernet-ip ${rate('st')}, bare socket ${rate('bare')}`,
  );
  verdict('Ours to st-ethernet-ip', median(rounds.map((round) => round.ours / round.st)), { atLeast: 1.7 });
  verdict('Ours to a bare socket', median(rounds.map((round) => round.ours / round.bare)), { atLeast: 0.8 });
  process.exit();
}

if (process.argv.includes('--respond')) respond();
else await compare();
