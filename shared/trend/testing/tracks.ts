import { SampleBuffer, type Pen, type TrackInfo } from '../samples';
import { Track } from '../track';

export const POSITION: Pen = { key: 'position', name: 'Position', quantity: 'position', unit: 'counts' };
export const VELOCITY: Pen = { key: 'velocity', name: 'Velocity', quantity: 'velocity', unit: 'rpm' };
export const ALARM: Pen = { key: 'alarm', name: 'Alarm', quantity: 'flag', unit: '' };

export const infoOf = (rest: Partial<TrackInfo> = {}): TrackInfo => ({
  device: 'A',
  pens: [POSITION],
  ...rest,
});

/** One pen, a sample each millisecond from `start`. */
export function samplesOf(values: (number | bigint)[], { missed = {}, start = 0 } = {}) {
  const buffer = new SampleBuffer(1);
  values.forEach((value, i) => buffer.add(start + i * 1000, missed[i] ?? 0, [value]));
  return buffer.take();
}

export function trackOf(values: (number | bigint)[], { missed = {}, start = 0, ...info } = {}) {
  const track = new Track(infoOf(info));
  track.append(samplesOf(values, { missed, start }));
  return track;
}

export const sequence = <T>(length: number, value: (i: number) => T) =>
  Array.from({ length }, (_, i) => value(i));
export const valuesOf = (track: Track) => [...track.values[0].slice(track.start, track.end)];
