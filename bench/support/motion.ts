import { MILLISECOND, SampleBuffer, type Samples, type TrackInfo } from '@shared/trend/samples';

const STEPS_PER_TURN = 8192;

/** An encoder with a position and a velocity. */
export function axis(number: number): TrackInfo {
  return {
    device: `Axis ${number + 1}`,
    stepsPerTurn: STEPS_PER_TURN,
    range: 2 ** 25,
    pens: [
      { key: 'position', name: 'Position', quantity: 'position', unit: 'counts' },
      { key: 'velocity', name: 'Velocity', quantity: 'velocity', unit: 'steps/s', countsPerUnit: 1 },
    ],
  };
}

/** Samples at 1 kHz of an axis that runs to and fro over 40 turns, with noise on its velocity. */
export function motion(number: number, fromMs: number, count: number): Samples {
  const buffer = new SampleBuffer(2);
  const [travel, rate] = [20 * STEPS_PER_TURN, (2 * Math.PI) / (7000 + 1700 * number)];
  for (let ms = fromMs; ms < fromMs + count; ms++) {
    const position = Math.round(travel * (1 + number + Math.sin(rate * ms)));
    const velocity = Math.round(travel * rate * 1000 * Math.cos(rate * ms) + 8000 * (Math.random() - 0.5));
    buffer.add(ms * MILLISECOND, 0, [position, velocity]);
  }
  return buffer.take();
}
