import { expect, it } from 'vitest';
import { pass } from '../../fieldbus/devicenet/testing/rig';
import { SimulatedScanner } from '../../simulator/devicenet/scanner';
import { ADAPTER, BRIDGE, plant } from '../devicenet/testing/plant';

it.each([
  ['by polled I/O at an adapter', ADAPTER, false, 'Polled I/O', 10_000],
  ['by reads while a scanner owns it', ADAPTER, true, 'Polling', 50_000],
  ['by reads behind a bridge', BRIDGE, false, 'Polling', 100_000],
])('trends a DeviceNet encoder %s', async (_, way, owned, name, intervalUs) => {
  const { browse, nodeAt, call, cable, encoder } = await plant();
  if (owned) new SimulatedScanner(cable.attach(125), () => encoder, { macId: 1, proxy: true });
  await browse(way);
  const { route } = await call('trend.start', { deviceId: (await nodeAt(3)).id });
  expect(route).toMatchObject({ name, intervalUs });
  encoder.shaft.turnBy(1);
  await pass(1000);
  const [{ info, samples }] = (await call('trend.read')).batches;
  expect(info).toMatchObject({ pens: [{ key: 'position' }], stepsPerTurn: 8192 });
  expect(samples.values[0].at(-1)).toBe(Number(encoder.position));
  expect(samples.times.length).toBeGreaterThanOrEqual(0.8e6 / intervalUs);
});
