import { INTERRUPTED } from '@shared/trend/samples';
import { describe, expect, it } from 'vitest';
import { startAi25 } from '../../simulator/encoders/ai25';
import { startOcd } from '../../simulator/encoders/ocd';
import { pass } from '../../simulator/testing/bench';
import { rig } from './testing/rig';

const WIDE = { resolution: { stepsPerTurn: 2 ** 20, turns: 4096 }, turns: 4000 };

/** The newest value of each pen, by its key. */
async function newest({ call }) {
  const { batches } = await call('trend.read');
  return Object.fromEntries(
    batches.flatMap(({ info, samples }) =>
      info.pens.map(({ key }, pen) => [key, samples.values[pen].at(-1)]),
    ),
  );
}

describe('one click', () => {
  it.each([
    ['OCD', startOcd, {}, 3, ['position', 'velocity']],
    ['AI25', startAi25, {}, 103, ['position', 'velocity', 'acceleration', 'alarm-flag', 'warning-flag']],
    [
      'AI25 of 32 bits',
      startAi25,
      WIDE,
      107,
      ['position', 'velocity', 'acceleration', 'alarm-flag', 'warning-flag'],
    ],
  ])(
    'takes the fullest input of an %s, input only and point to point',
    async (_, start, options, input, keys) => {
      const trend = await rig(start, { turns: 3, ...options });
      expect((await trend.start()).route).toMatchObject({
        name: 'Input only, point to point',
        intervalUs: 10_000,
        fallback: false,
      });
      expect(trend.encoder.ioConnections).toMatchObject([{ role: 'input-only', input, multicast: false }]);
      const values = await newest(trend);
      expect(Object.keys(values)).toEqual(keys);
      expect(values.position).toBe(Number(trend.encoder.position));
      await trend.close();
      expect(trend.encoder.ioConnections).toEqual([]);
    },
  );

  it.each([
    ['OCD', startOcd, 1000],
    ['AI25', startAi25, 2000],
  ])('changes nothing in an %s that a PLC owns, and never disturbs the PLC', async (_, start, intervalUs) => {
    const trend = await rig(start, { rpm: 60 }, { plcRpiMs: 20 });
    const { encoder, plc } = trend;
    const before = structuredClone([encoder.firmware.settings.working, encoder.firmware.settings.saved]);
    expect((await trend.start({ rpiMs: 1 })).route).toMatchObject({
      name: 'Input only, point to point',
      intervalUs,
    });
    await pass(1000);
    await trend.start({ way: 'listen-only' });
    await pass(1000);
    expect((await trend.source()).route).toMatchObject({
      name: 'Listen only, multicast',
      intervalUs: 20_000,
    });
    await expect(trend.start({ way: 'exclusive-owner' })).rejects.toThrow(/refused|offers no/);
    await trend.close();
    await pass(5000);
    expect([encoder.firmware.settings.working, encoder.firmware.settings.saved]).toEqual(before);
    expect(encoder.writes).toEqual([]);
    expect([plc.connected, plc.disturbances, encoder.ioConnections.length]).toEqual([true, [], 1]);
  });

  it('listens in where input only is refused', async () => {
    const trend = await rig(startOcd, {}, { plcRpiMs: 20 });
    delete trend.encoder.firmware.io.outputs[0x64];
    const { route } = await trend.start();
    expect(route).toMatchObject({ name: 'Listen only, multicast', intervalUs: 20_000, fallback: true });
    expect(route.reasons[0]).toBe(
      'Input only was refused: The O->T connection point is wrong. (0x01 / 0x012A)',
    );
  });

  it('polls an AI25 whose PLC runs at 1 ms, no faster than every 300 ms', async () => {
    const trend = await rig(startAi25, { turns: 2 }, { plcRpiMs: 1 });
    const reads = [];
    trend.encoder.exchanges.listen(({ path, atMs }) => path.attribute === 117 && reads.push(atMs));
    expect((await trend.start()).route).toMatchObject({
      name: 'Polling',
      intervalUs: 300_000,
      fallback: true,
    });
    await pass(3000);
    expect(Math.min(...reads.slice(1).map((at, i) => at - reads[i]))).toBeGreaterThanOrEqual(300);
    expect((await trend.source()).counts.received).toBeGreaterThanOrEqual(7);
    expect((await newest(trend)).position).toBe(16384);
    expect(trend.plc.disturbances).toEqual([]);
  });

  it('names the firewall when the connection opens and nothing comes, and polls', async () => {
    const trend = await rig(startOcd);
    trend.wire.deliver = () => undefined;
    const { route } = await trend.start();
    expect([route.name, route.reasons[0]]).toEqual([
      'Polling',
      expect.stringMatching(/firewall.*UDP on port 2222/),
    ]);
    expect(trend.encoder.ioConnections).toEqual([]);
  });
});

describe('the expert’s settings', () => {
  it.each([
    [startOcd, [1, 3]],
    [startAi25, [1, 100, 101, 102, 103, 104, 105, 106, 107]],
  ])('reach every input assembly, in class 0 and class 1 (%#)', async (start, instances) => {
    const trend = await rig(start, { turns: 5 });
    const { inputs } = await trend.call('trend.offer', { deviceId: trend.deviceId });
    expect(inputs.map(({ instance }) => instance).sort((a, b) => a - b)).toEqual(instances);
    for (const [i, assembly] of instances.entries()) {
      trend.encoder.shaft.turnBy(1);
      await trend.start({ way: 'input-only', assembly, transportClass: i % 2 });
      expect(trend.encoder.ioConnections).toMatchObject([{ input: assembly, counted: i % 2 === 1 }]);
      expect((await newest(trend)).position).toBe(8192 * (6 + i));
    }
  });

  it('take ownership with the device’s own configuration', async () => {
    const trend = await rig(startOcd);
    trend.encoder.firmware.settings.commission({ scaling: 1n, steps: 2048n, range: 8192n });
    const before = { ...trend.encoder.firmware.settings.working };
    await trend.start({ way: 'exclusive-owner', timeoutFactor: 32 });
    expect(trend.encoder.ioConnections).toMatchObject([{ role: 'owner', open: { timeoutMultiplier: 3 } }]);
    expect(trend.encoder.firmware.settings.working).toEqual(before);
  });

  it('give the refusal of a wrong connection point, and no other way', async () => {
    const trend = await rig(startAi25);
    await expect(trend.start({ way: 'input-only', outputPoint: 238 })).rejects.toMatchObject({
      problem: { extendedStatus: [0x012a] },
    });
    expect((await trend.call('trend.state')).sources).toEqual([]);
  });
});

describe('a running trend', () => {
  it('goes on with its old settings, and with its recording, when new ones are refused', async () => {
    const trend = await rig(startOcd);
    await trend.start({ rpiMs: 5 });
    await trend.call('trend.record', { fileId: trend.file('a.csv').id });
    await expect(trend.start({ way: 'listen-only' })).rejects.toMatchObject({
      problem: { extendedStatus: [0x0119] },
    });
    const { sources, recording } = await trend.until(({ sources }) => sources[0].phase === 'receiving');
    expect([sources[0].route.intervalUs, recording.running]).toEqual([5000, true]);
  });

  it('counts known losses exactly across the 32-bit wrap', async () => {
    const trend = await rig(startOcd, { firstSequence: 2 ** 32 - 50 });
    let held;
    trend.wire.deliver = (sequence, arrive) => {
      if ([2 ** 32 - 20, 2 ** 32 - 2, 2 ** 32 - 1, 0, 1].includes(sequence)) return;
      if (sequence === 10) return void (held = arrive);
      arrive();
      if (sequence === 12) held();
      if (sequence === 20) arrive();
    };
    await trend.start();
    await pass(1000);
    expect((await trend.source()).counts).toMatchObject({ lost: 5, late: 1, duplicate: 1 });
    const [{ samples }] = (await trend.call('trend.read')).batches;
    expect([...samples.missed].filter(Boolean)).toEqual([1, 4, 1]);
  });

  it('shows a gap after a cable pull, and resumes at 1 ms though the AI25 still held the old connection', async () => {
    const trend = await rig(startAi25);
    await trend.start({ rpiMs: 1 });
    trend.encoder.setCable(false);
    await trend.until(({ sources }) => sources[0].phase === 'lost');
    await pass(3000);
    trend.encoder.setCable(true);
    const { sources } = await trend.until(({ sources }) => sources[0].phase === 'receiving');
    expect([sources[0].route.intervalUs, sources[0].counts.lost, trend.encoder.ioConnections.length]).toEqual(
      [1000, 0, 1],
    );
    const { batches, marks } = await trend.call('trend.read');
    expect(batches.flatMap(({ samples }) => [...samples.missed].filter(Boolean))).toEqual([INTERRUPTED]);
    expect(marks).toMatchObject([{ kind: 'connection', text: 'Connection lost' }]);
  });

  it('lets the PLC connect first after a power cut', async () => {
    const trend = await rig(startAi25, { bootMs: 500 }, { plcRpiMs: 20 });
    await trend.start();
    void trend.encoder.powerCycle();
    await trend.until(({ sources }) => sources[0].phase === 'lost');
    await trend.until(({ sources }) => sources[0].phase === 'receiving');
    expect(trend.encoder.ioConnections.map(({ originator }) => originator)).toEqual([
      '192.168.0.100',
      '192.168.0.10',
    ]);
  });

  it('marks a write, and carries on in the new scaling', async () => {
    const trend = await rig(startOcd, { turns: 3 });
    await trend.start();
    await trend.write({
      kind: 'edit',
      values: { scaling: 1n, 'steps-per-turn': 2048n, 'total-range': 8388608n },
      save: false,
    });
    await pass(500);
    const { batches, marks } = await trend.call('trend.read');
    expect(batches.map(({ info }) => [info.stepsPerTurn, info.range])).toEqual([
      [8192, 33554432],
      [2048, 8388608],
    ]);
    expect(batches[1].samples.values[0].at(-1)).toBe(3 * 2048);
    expect(marks).toMatchObject([{ kind: 'write', text: expect.stringContaining('8192 -> 2048') }]);
  });

  it('polls any readable number as a further pen', async () => {
    const trend = await rig(startOcd);
    const { deviceId } = trend;
    await trend.start();
    await trend.call('trend.poll', { deviceId, keys: ['physical-turns', 'position'] });
    expect((await trend.source()).polledKeys).toEqual(['physical-turns']);
    expect((await newest(trend))['physical-turns']).toBe(4096);
  });

  it('closes its connection when the device leaves the list', async () => {
    const trend = await rig(startOcd);
    await trend.start();
    await trend.call('devices.remove', { deviceId: trend.deviceId });
    expect(trend.encoder.ioConnections).toEqual([]);
  });
});
