// What the trend's store takes for each value, and that it stops growing at its cap. Measured on the process.
import { POSITION_PEN } from '@shared/trend/pens';
import { MILLISECOND, SampleBuffer, type Samples, type TrackInfo } from '@shared/trend/samples';
import { MEMORY_CAP_BYTES, Track, trimTracks } from '@shared/trend/track';
import { verdict } from './support/figures';
import { axis, motion } from './support/motion';

const HOUR_MS = 3_600_000;
const BATCH_MS = 1000;
const MIB = 2 ** 20;

function memoryInUse(): number {
  // The second run frees the buffers that the first found dead.
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The costliest encoder: one pen carries the times alone, and it is past 2^53 and changes fast. */
function widePositions(fromMs: number, count: number): Samples {
  const buffer = new SampleBuffer(1);
  for (let ms = fromMs; ms < fromMs + count; ms++)
    buffer.add(ms * MILLISECOND, 0, [2n ** 60n + BigInt(ms * 99_991)]);
  return buffer.take();
}

function bytesPerValue(infos: TrackInfo[], samplesOf: (track: number, fromMs: number) => Samples): number {
  const before = memoryInUse();
  const tracks = infos.map((info) => new Track(info));
  for (let ms = 0; ms < HOUR_MS; ms += BATCH_MS) tracks.forEach((track, i) => track.append(samplesOf(i, ms)));
  const bytes = memoryInUse() - before;
  return bytes / tracks.reduce((values, track) => values + track.end * track.values.length, 0);
}

function growthPastCap(axes: TrackInfo[]): void {
  const before = memoryInUse();
  const tracks = axes.map((info) => new Track(info));
  const mebibytes: number[] = [];
  for (let hour = 0; hour < 4; hour++) {
    for (let ms = hour * HOUR_MS; ms < (hour + 1) * HOUR_MS; ms += BATCH_MS) {
      tracks.forEach((track, i) => track.append(motion(i, ms, BATCH_MS)));
      trimTracks(tracks, MEMORY_CAP_BYTES);
    }
    mebibytes.push((memoryInUse() - before) / MIB);
  }
  console.log(
    `8 pens under the cap of ${MEMORY_CAP_BYTES / MIB} MiB, hour by hour: ${mebibytes.map((size) => size.toFixed(1)).join(', ')} MiB`,
  );
  verdict(
    'Growth from hour 2 to hour 4, in percent',
    100 * ((mebibytes[3] ?? NaN) / (mebibytes[1] ?? NaN) - 1),
    { atMost: 1 },
  );
}

const axes = [0, 1, 2, 3].map(axis);
console.log('An hour at 1 kHz, with times, gaps and summaries counted in');
verdict(
  'Bytes a value, 8 pens of 4 encoders',
  bytesPerValue(axes, (i, ms) => motion(i, ms, BATCH_MS)),
  { atMost: 12 },
);
verdict(
  'Bytes a value, one 64-bit pen past 2^53',
  bytesPerValue([{ device: 'Wide', pens: [POSITION_PEN] }], (_, ms) => widePositions(ms, BATCH_MS)),
  { atMost: 12 },
);
growthPastCap(axes);
