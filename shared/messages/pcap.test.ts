import { expect, test } from 'vitest';
import { fromHex } from '../bytes';
import { encodePcap } from './pcap';

const pc = { address: '10.0.0.1', port: 2222 };
const device = { address: '10.0.0.2', port: 2222 };
const FILE_HEADER = 'd4c3b2a1 0200 0400 00000000 00000000 ffff0000';

test('writes a datagram with its IP and UDP headers', () => {
  expect(encodePcap([{ link: 'udp', from: pc, to: device, bytes: fromHex('abcd'), atMs: 2000.25 }])).toEqual(
    fromHex(`${FILE_HEADER} 65000000  02000000 fa000000 1e000000 1e000000
      4500 001e 0000 4000 40 11 26cd 0a000001 0a000002  08ae 08ae 000a 0000 abcd`),
  );
});

test('writes a CAN frame as SocketCAN does', () => {
  expect(encodePcap([{ link: 'can', canId: 0x41e, bytes: fromHex('0a4c030103'), atMs: 0 }])).toEqual(
    fromHex(
      `${FILE_HEADER} e3000000  00000000 00000000 10000000 10000000  0000041e 05000000 0a4c030103000000`,
    ),
  );
});

test('numbers the bytes of each direction of a TCP connection', () => {
  const packet = (from: typeof pc, to: typeof pc) =>
    ({ link: 'tcp', from, to, bytes: new Uint8Array(10), atMs: 0 }) as const;
  const file = Buffer.from(encodePcap([packet(pc, device), packet(device, pc), packet(pc, device)]));
  const numbers = [0, 1, 2].map((i) => [0, 4].map((at) => file.readUInt32BE(24 + i * 66 + 40 + at)));
  expect(numbers).toEqual([
    [1, 1],
    [1, 11],
    [11, 11],
  ]);
});
