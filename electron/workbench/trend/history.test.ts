import { CHUNK_SIZE } from '@shared/trend/chunk';
import { INTERRUPTED, SECOND } from '@shared/trend/samples';
import { infoOf } from '@shared/trend/testing/tracks';
import { expect, it } from 'vitest';
import { History } from './history';

const BEAT = { intervalUs: 1000, cyclic: true };

function filled(history: History, count: number, from = 0, stepUs = 1000) {
  const inlet = history.openInlet(infoOf(), BEAT);
  for (let i = from; i < from + count; i++) inlet.add((i + 1) * stepUs, 0, [i]);
  return inlet;
}

it('hands a reader every sample and mark once, in parts of a bounded size', () => {
  const history = new History();
  filled(history, 150_000);
  history.mark({ time: 5, kind: 'note', device: 'A', text: 'once' });
  const updates = [history.read(undefined)];
  while (updates.at(-1).more) updates.push(history.read(updates.at(-1).cursor));
  const values = updates.flatMap(({ batches }) => [...batches[0].samples.values[0]]);
  expect([updates.length, values.length, values.every((value, i) => value === i)]).toEqual([
    3,
    150_000,
    true,
  ]);
  expect(updates.flatMap(({ marks }) => marks)).toHaveLength(1);
});

it('gives a window that has just loaded the last ten minutes', () => {
  const history = new History();
  filled(history, 1000, 0, SECOND);
  expect(history.read(undefined).batches[0].samples.times).toHaveLength(601);
});

it('shows a gap to a reader that fell behind the cap', () => {
  const history = new History(150_000);
  const inlet = filled(history, 10);
  const { cursor } = history.read(undefined);
  for (let i = 10; i < 10 * CHUNK_SIZE; i++) inlet.add((i + 1) * 1000, 0, [i]);
  const [{ samples }] = history.read(cursor).batches;
  expect([samples.missed[0], samples.values[0][0] % CHUNK_SIZE, samples.values[0].at(-1)]).toEqual([
    INTERRUPTED,
    0,
    10 * CHUNK_SIZE - 1,
  ]);
});

it('clears the past, and keeps taking samples', () => {
  const history = new History();
  const inlet = filled(history, 10);
  const { cursor } = history.read(undefined);
  history.clear();
  inlet.add(11_000, 0, [42]);
  const update = history.read(cursor);
  expect([[...update.cursor.tracks.keys()], [...update.batches[0].samples.values[0]]]).toEqual([[1], [42]]);
});
