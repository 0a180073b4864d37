import { expect, it } from 'vitest';
import { fromHex } from '@shared/bytes';
import { pass, rig, settle } from '../../fieldbus/devicenet/testing/rig';

/** Sends telegrams as the manual prints them, and gives what comes back to each. */
function bench() {
  const { cable, wire, encoder } = rig();
  const bus = cable.attach(125);
  async function send(line: string) {
    wire.length = 0;
    bus.send({ id: parseInt(line.slice(0, 3), 16), data: fromHex(line.slice(3)) });
    await pass(10);
    return wire.slice(1).join(' | ');
  }
  async function talk(...exchanges: [string, string][]) {
    for (const [request, reply] of exchanges)
      expect([request, await send(request)]).toEqual([request, reply]);
  }
  return { encoder, wire, talk };
}

const ALLOCATE: [string, string] = ['41E 0A 4B 03 01 03 0A', '41B 0A CB 00'];
const START_POLL: [string, string] = ['41C 0A 10 05 02 09 00 00', '41B 0A 90 00 00'];

it("answers the telegrams of the manual's sections 4, 5 and 7", async () => {
  await bench().talk(
    ALLOCATE,
    ['41C 0A 10 05 01 09 00 00', '41B 0A 90 00 00'],
    ['41D', ''],
    START_POLL,
    ['41D', '3C3 00 20 00 00'],
    ['41C 0A 10 66 01 92 01', '41B 0A 90'],
    ['41C 0A 10 66 01 93 00 08', '41B 0A 90'],
    ['41C 8A 00 10 66 01 94 00 00', '41B 8A C0 00'],
    ['41C 8A 81 80 00', '41B 8A C1 00 | 41B 0A 90'],
    ['41D', '3C3 00 08 00 00'],
    ['41C 8A 00 10 66 01 95 F4 01', '41B 8A C0 00'],
    ['41C 8A 81 00 00', '41B 8A C1 00 | 41B 0A 90'],
    ['41D', '3C3 F4 01 00 00'],
    ['41E 0A 4C 03 01 03', '41B 0A CC'],
    ['41D', ''],
    ['41C 0A 0E 66 01 96', ''],
  );
});

it('sends its MAC ID telegram twice after power on (7.1), and keeps its values', async () => {
  const { encoder, wire, talk } = bench();
  await talk(ALLOCATE, ['41C 0A 10 66 01 93 00 08', '41B 0A 90']);
  wire.length = 0;
  await settle(encoder.powerCycle());
  expect(wire.map((line) => line.slice(0, 12))).toEqual(['41F 00 39 00', '41F 00 39 00']);
  await talk(ALLOCATE, ['41C 0A 0E 66 01 93', '41B 0A 8E 00 08']);
});

it('counts down clockwise when the code sequence is 0 (3.1.1)', async () => {
  await bench().talk(
    ALLOCATE,
    START_POLL,
    ['41C 0A 10 66 01 92 00', '41B 0A 90'],
    ['41D', '3C3 00 E0 FF 01'],
  );
});

it('refuses what the manual does not allow', async () => {
  await bench().talk(
    ['41E 0A 4B 03 01 11 0A', '41B 0A 94 02 02'],
    ['41E 0A 0E 66 01 96', '41B 0A 94 02 03'],
    ALLOCATE,
    ['41E 0B 4B 03 01 01 0B', '41B 0B 94 0C 01'],
    ['41C 0A 10 66 01 93 00', '41B 0A 94 13 FF'],
    ['41C 0A 10 66 01 93 00 00', '41B 0A 94 09 FF'],
    ['41C 0A 10 03 01 01 05', '41B 0A 94 0E FF'],
    ['41C 0A 16 66 01', '41B 0A 94 08 FF'],
    ['41C 8A 00 10 66 01 94 01 00', '41B 8A C0 00'],
    ['41C 8A 81 00 02', '41B 8A C1 00 | 41B 0A 94 09 FF'],
  );
});

it('drops a silent master after 10 s, unless its packet rate is 0', async () => {
  const { talk } = bench();
  await talk(ALLOCATE);
  await pass(10_100);
  await talk(ALLOCATE, ['41C 0A 10 05 01 09 00 00', '41B 0A 90 00 00']);
  await pass(60_000);
  await talk(['41C 0A 0E 03 01 05', '41B 0A 8E 03 0A']);
});
