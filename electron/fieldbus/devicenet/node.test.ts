import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '@shared/bytes';
import { getAttribute } from '@shared/cip/channel';
import { BODY_FORMATS } from '@shared/devicenet/message';
import { attemptAsync } from '@shared/problem';
import { SimulatedScanner } from '../../simulator/devicenet/scanner';
import { UcmmServer } from '../../simulator/devicenet/ucmm-server';
import { identify, identityPath } from '../reading';
import { isOwned } from './ownership';
import { pass, problemOf, rig, sensor, settle } from './testing/rig';

const RANGE = fromHex('00008000');

describe('a Group 2 Only node', () => {
  it('is allocated after two tries at its UCMM, with its watchdog on', async () => {
    const { wire, read } = rig();
    expect(await read(0x96)).toBe('00200000');
    expect(wire.slice(2)).toEqual([
      '78A 03 4B 02 30',
      '78A 03 4B 02 30',
      '41E 0A 4B 03 01 01 0A',
      '41B 0A CB 00',
      '41C 0A 10 05 01 09 C4 09',
      '41B 0A 90 C4 09',
      '41C 4A 0E 66 01 96',
      '41B 4A 8E 00 20 00 00',
    ]);
  });

  it.each([
    ['7.2.1', 0x92, '00', ['41C 0A 10 66 01 92 00']],
    ['7.2.2', 0x93, '0008', ['41C 0A 10 66 01 93 00 08']],
    [
      '7.2.3',
      0x94,
      '00008000',
      ['41C 8A 00 10 66 01 94 00 00', '41B 8A C0 00', '41C 8A 81 80 00', '41B 8A C1 00'],
    ],
    [
      '7.2.4',
      0x95,
      'f4010000',
      ['41C 8A 00 10 66 01 95 F4 01', '41B 8A C0 00', '41C 8A 81 00 00', '41B 8A C1 00'],
    ],
  ])("is written with the telegrams of the manual's section %s", async (_, attribute, hex, telegrams) => {
    const { wire, node, read } = rig();
    await read(0x96);
    wire.length = 0;
    expect((await settle(node.request(0x10, sensor(attribute), fromHex(hex)))).status).toBe(0);
    expect(wire).toEqual([...telegrams, '41B 0A 90']);
    expect(await read(attribute)).toBe(hex);
  });

  it('gives its long name in fragments, and its refusals as replies', async () => {
    const { node } = rig();
    expect(await settle(identify(node))).toMatchObject({
      vendorId: 57,
      productName: 'P+F rotary encoder (simulated)',
    });
    expect(await settle(node.request(0x0e, sensor(0x97)))).toMatchObject({
      status: 0x14,
      extendedStatus: [],
    });
    expect((await settle(node.request(0x0e, { ...sensor(1), classId: 0x23 }))).status).toBe(0x16);
    expect(await settle(isOwned(node, 0x0a))).toBe(false);
  });

  it('is identified by its vendor and serial number, and not without them', async () => {
    const { node } = rig();
    const without = (...lacking: number[]) => ({
      request: (service, path) =>
        node.request(0x0e, service === 0x01 || lacking.includes(path.attribute) ? sensor(0x97) : path),
    });
    const { serial } = await settle(identify(node));
    expect(await settle(identify(without(2, 3, 4, 5, 7, 8)))).toMatchObject({
      vendorId: 57,
      majorRevision: 0,
      serial,
      productName: '',
    });
    expect(await problemOf(identify(without(6)))).toMatchObject({ code: 'no-identity' });
  });

  it("is read although it never sets the transaction bit, like the manual's replies", async () => {
    const { once, read, wire } = rig();
    once('41B 4A', ({ id, data }) => [{ id, data: Uint8Array.of(0x0a, ...data.subarray(1)) }], Infinity);
    expect([await read(0x93), await read(0x94), await read(0x92)]).toEqual(['0020', '00000002', '01']);
    expect(wire).toContain('41C 0A 0E 66 01 92');
  });

  it('is handed back when it is not used, and a write of the old generation is then not sent', async () => {
    const { node, encoder, read } = rig();
    await read(0x96);
    const { generation } = node;
    await pass(5100);
    expect(encoder.set.choice).toBe(0);
    const write = () => problemOf(node.request(0x10, sensor(0x93), fromHex('0008'), { generation }));
    expect(await write()).toMatchObject({ code: 'not-sent' });
    expect(await read(0x93)).toBe('0020');
    expect(await write()).toMatchObject({ code: 'not-sent' });
  });

  it('gets no write of the old generation after it has restarted', async () => {
    const { node, encoder, read } = rig();
    await read(0x96);
    await settle(encoder.powerCycle());
    const options = { generation: node.generation };
    expect(await problemOf(node.request(0x10, sensor(0x94), RANGE, options))).toMatchObject({
      code: 'not-sent',
    });
    expect(await read(0x94)).toBe('00000002');
  });

  it('is reached although the reply to the allocation was lost', async () => {
    const { once, read } = rig();
    once('41B 0A CB', () => []);
    expect(await read(0x93)).toBe('0020');
  });

  it('is asked for both connections where it refuses the explicit one alone', async () => {
    const { once, wire, read } = rig();
    once('41E 0A 4B 03 01 01', () => [{ id: 0x41e, data: fromHex('0a4b0301050a') }]);
    expect(await read(0x93)).toBe('0020');
    expect(wire).toContain('41E 0A 4B 03 01 03 0A');
  });
});

describe('on a bad bus', () => {
  async function presetWith(fault: (bench: ReturnType<typeof rig>) => void) {
    const bench = rig();
    await bench.read(0x96);
    let presets = 0;
    bench.encoder.exchanges.listen(({ path }) => (presets += Number(path.attribute === 0x95)));
    fault(bench);
    const problem = await problemOf(bench.node.request(0x10, sensor(0x95), fromHex('f4010000')));
    return { code: problem?.code, presets, allocated: bench.encoder.set.choice !== 0 };
  }

  it.each(['41C 8A 00', '41B 8A C0', '41C 8A 81', '41B 8A C1'])(
    'a preset lands once when %s is lost',
    async (lost) => {
      expect(await presetWith(({ once }) => once(lost, () => []))).toEqual({
        code: undefined,
        presets: 1,
        allocated: true,
      });
    },
  );

  it('a preset lands once when every frame comes twice', async () => {
    expect(await presetWith(({ cable }) => (cable.carry = (frame) => [frame, frame]))).toMatchObject({
      presets: 1,
    });
  });

  it('a preset whose reply is lost is not sent again, and the node is released', async () => {
    expect(await presetWith(({ once }) => once('41B 0A 90', () => []))).toEqual({
      code: 'timeout',
      presets: 1,
      allocated: false,
    });
  });

  it('a preset whose first fragment never arrives is known not to be sent', async () => {
    expect(await presetWith(({ once }) => once('41C 8A 00', () => [], 2))).toMatchObject({
      code: 'not-sent',
      presets: 0,
    });
  });

  it('a repeated reply is not taken for the next value', async () => {
    const { node, cable, read } = rig();
    await read(0x96);
    let last: ReturnType<typeof cable.carry> = [];
    cable.carry = (frame) => (frame.id === 0x41b ? [...last, ...(last = [frame])] : [frame]);
    const values = await settle(Promise.all([0x96, 0x94, 0x95].map((n) => getAttribute(node, sensor(n)))));
    expect(values.map((value) => toHex(value))).toEqual(['00200000', '00000002', '00000000']);
  });

  it('a long reply is right or fails, however its fragments are lost, repeated and swapped', async () => {
    const { node, cable } = rig();
    const name = await settle(getAttribute(node, identityPath(7)));
    const fates = fc.array(fc.constantFrom('pass', 'pass', 'lose', 'repeat', 'hold'), { maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(fates, async (planned) => {
        const queue = [...planned];
        const held: ReturnType<typeof cable.carry> = [];
        cable.carry = (frame) => {
          const fate = frame.id === 0x41b && frame.data[0]! & 0x80 ? queue.shift() : 'pass';
          if (fate === 'hold') held.push(frame);
          if (fate === 'lose' || fate === 'hold') return [];
          return fate === 'repeat' ? [frame, frame] : [frame, ...(frame.id === 0x41b ? held.splice(0) : [])];
        };
        const result = await settle(attemptAsync(() => getAttribute(node, identityPath(7))));
        expect(result.ok ? result.value : result.problem.kind).toEqual(result.ok ? name : 'no-answer');
      }),
    );
  });
});

describe('a UCMM', () => {
  const cases = [...BODY_FORMATS.map((format) => [format, 3] as const), ['8/8', 1], ['8/8', 2]] as const;

  it.each(cases)('is used with the format %s in group %i, and closed', async (format, group) => {
    const { cable, master, encoder } = rig();
    const bus = cable.attach(125);
    const server = new UcmmServer({ macId: 9, format, group, send: bus.send, answer: encoder.answer });
    bus.onFrame((frame) => server.receive(frame));
    const node = master.node(9);
    expect((await settle(node.request(0x10, sensor(0x94), RANGE))).status).toBe(0);
    expect(await settle(getAttribute(node, sensor(0x94)))).toEqual(RANGE);
    await settle(node.close());
    expect(server.connected).toBe(false);
  });
});

describe('beside a scanner', () => {
  it('a node that it owns is reported, and gets nothing but the one refused request', async () => {
    const { cable, encoder, node, wire } = rig();
    new SimulatedScanner(cable.attach(125), () => encoder, { macId: 0, proxy: false });
    expect(await problemOf(node.request(0x0e, sensor(0x96)))).toMatchObject({
      code: 'owned-by-other-master',
    });
    await settle(node.close());
    expect(wire.filter((line) => /^41[CE] [04]A/.test(line))).toEqual(['41E 0A 4B 03 01 01 0A']);
    expect([encoder.set.master, encoder.set.polled]).toEqual([0, true]);
  });

  it('a node is read through its proxy, but not polled', async () => {
    const { cable, encoder, node, read } = rig();
    new SimulatedScanner(cable.attach(125), () => encoder, { macId: 0, proxy: true });
    expect(await read(0x93)).toBe('0020');
    expect(await settle(isOwned(node, 0x0a))).toBe(true);
    expect(await problemOf(node.poll(10, { onData() {}, onEnd() {} }))).toMatchObject({
      code: 'owned-by-other-master',
    });
    expect([encoder.set.master, encoder.set.polled]).toEqual([0, true]);
  });

  it('we give way when it starts after us, and go on through its proxy', async () => {
    const { cable, encoder, node, read } = rig();
    await read(0x96);
    new SimulatedScanner(cable.attach(125), () => encoder, { macId: 0, proxy: true });
    await pass(50);
    expect(await read(0x93)).toBe('0020');
    expect([node.via, encoder.set.master, encoder.set.polled]).toEqual(['ucmm', 0, true]);
  });

  it('we never release a node that has become its', async () => {
    const { cable, encoder, master, read } = rig();
    await read(0x96);
    encoder.set.clear();
    new SimulatedScanner(cable.attach(125), () => encoder, { macId: 0, proxy: true });
    await pass(50);
    await settle(master.close());
    expect([encoder.set.master, encoder.set.choice]).toEqual([0, 3]);
  });
});
