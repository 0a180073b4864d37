import { expect, it } from 'vitest';
import { IntervalMeter, SampleClock } from './arrival';
import { sequence } from './testing/tracks';

const errors = (sent: number[], arrive: (time: number) => number) => {
  const clock = new SampleClock(1000);
  return sent.map((time) => clock.timeOf(arrive(time), 1) - time);
};

it('keeps the beat through a stall of 100 ms, after which the packets come at once', () => {
  const stalled = (time) => (time > 9e6 && time < 9.1e6 ? 9.1e6 : time);
  const error = errors(
    sequence(10_000, (i) => i * 1000),
    stalled,
  );
  expect(Math.min(...error)).toBe(0);
  expect(Math.max(...error)).toBeLessThan(100);
  expect(error.at(-1)).toBe(0);
});

it('follows a device that sends ten times slower than it granted', () => {
  expect(
    errors(
      sequence(3000, (i) => i * 10_000),
      (time) => time,
    ).at(-1),
  ).toBeGreaterThan(-120_000);
});

it('measures the interval for each sequence number, so that a loss is no jitter', () => {
  const meter = new IntervalMeter(1000);
  [
    [1000, 1],
    [3000, 3],
    [1500, 1],
    [9500, 1],
  ].forEach(([elapsed, ticks]) => meter.add(elapsed, ticks));
  const { mean, longest, histogram } = meter.read();
  expect([mean, longest, histogram[10], histogram[15], histogram[30]]).toEqual([2500, 9500, 2, 1, 1]);
});
