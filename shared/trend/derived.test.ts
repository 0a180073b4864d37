import { expect, it } from 'vitest';
import { difference, speedOf, unwrapped } from './derived';
import { INTERRUPTED } from './samples';
import { samplesOf, sequence, trackOf, valuesOf } from './testing/tracks';

const computed = ({ track, update }) => (update(), valuesOf(track));

it('unwraps rollover both ways, and goes on with later samples', () => {
  const source = trackOf([80, 95, 10, 90, 50], { range: 100 });
  const derived = unwrapped(source);
  expect(computed(derived)).toEqual([80, 95, 110, 90, 50]);
  source.append(samplesOf([10, 70], { start: 5000 }));
  expect(computed(derived).slice(5)).toEqual([10, -30]);
});

it('computes a steady speed through rollover', () => {
  const speeds = computed(
    speedOf(
      trackOf(
        sequence(200, (i) => (i * 30) % 1000),
        { range: 1000 },
      ),
    ),
  );
  expect(speeds).toEqual(sequence(150, () => 30_000));
});

it('compares two encoders at the same moment, though they are sampled and roll over at different ones', () => {
  const a = trackOf(
    sequence(20, (i) => (i * 20 + 3) % 100),
    { range: 100, stepsPerTurn: 100 },
  );
  const b = trackOf(
    sequence(20, (i) => (i * 40 + 20) % 200),
    { range: 200, stepsPerTurn: 200, start: 500 },
  );
  expect(computed(difference(a, b))).toEqual(sequence(19, () => 3));
});

it('leaves a gap in the difference where either encoder has one', () => {
  const skew = difference(trackOf([5, 5, 5, 5]), trackOf([1, 1, 1, 1], { start: 500, missed: { 2: 1 } }));
  expect(computed(skew)).toEqual([4, 4]);
  expect([...skew.track.missed.slice(0, 2)]).toEqual([INTERRUPTED, INTERRUPTED]);
});
