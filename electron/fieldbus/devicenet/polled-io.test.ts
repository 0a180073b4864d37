import { expect, it } from 'vitest';
import { toHex } from '@shared/bytes';
import type { Problem } from '@shared/problem';
import { pass, problemOf, rig, settle } from './testing/rig';

async function polling({ node }: ReturnType<typeof rig>, intervalMs = 20) {
  const heard = { data: [] as string[], sequences: [] as number[], ends: [] as Problem[] };
  const listener = {
    onData: (data: Uint8Array, sequence: number) => (
      heard.data.push(toHex(data)),
      heard.sequences.push(sequence)
    ),
    onEnd: (problem: Problem) => heard.ends.push(problem),
  };
  return { ...heard, stop: await settle(node.poll(intervalMs, listener)) };
}

it("allocates, polls and releases with the telegrams of the manual's sections 4 and 5", async () => {
  const bench = rig();
  const { data, stop } = await polling(bench);
  await pass(1000);
  await settle(stop());
  expect(data.length).toBeGreaterThanOrEqual(50);
  expect(data.length).toBeLessThanOrEqual(52);
  expect(new Set(data)).toEqual(new Set(['00200000']));
  expect(bench.wire).toEqual(
    expect.arrayContaining([
      '41E 0A 4B 03 01 03 0A',
      '41C 0A 10 05 02 09 E8 03',
      '41D',
      '3C3 00 20 00 00',
      '41E 0A 4C 03 01 03',
    ]),
  );
  expect(bench.encoder.set.choice).toBe(0);
});

it('keeps the explicit connection alive beside the polls', async () => {
  const bench = rig();
  const { ends } = await polling(bench, 500);
  const { generation } = bench.node;
  await pass(30_000);
  expect(await bench.read(0x93)).toBe('0020');
  expect([bench.node.generation, ends]).toEqual([generation, []]);
});

it('shows a lost poll in the sequence, and counts a repeated response once', async () => {
  const bench = rig();
  let responses = 0;
  bench.cable.carry = (frame) => (frame.id !== 0x3c3 ? [frame] : ++responses === 3 ? [] : [frame, frame]);
  const { sequences } = await polling(bench);
  await pass(500);
  expect(sequences.slice(0, 4)).toEqual([1, 2, 4, 5]);
});

it('joins an input of more than 8 bytes', async () => {
  const bench = rig();
  bench.encoder.input = () => Uint8Array.from({ length: 16 }, (_, i) => i);
  const { data } = await polling(bench);
  await pass(50);
  expect(data[0]).toBe('000102030405060708090a0b0c0d0e0f');
});

it('ends when the cable is pulled, and can start again', async () => {
  const bench = rig();
  const { ends } = await polling(bench);
  bench.encoder.setCable(false);
  await pass(3000);
  expect(ends).toMatchObject([{ kind: 'no-answer' }]);
  bench.encoder.setCable(true);
  const { data } = await polling(bench);
  await pass(50);
  expect(data).not.toEqual([]);
});

it('has one poller at a time', async () => {
  const bench = rig();
  await polling(bench);
  expect(await problemOf(bench.node.poll(10, { onData() {}, onEnd() {} }))).toMatchObject({
    code: 'already-polled',
  });
});

it('leaves the node free by itself when this PC vanishes', async () => {
  const bench = rig();
  await polling(bench);
  bench.ports.unplug('COM3');
  await pass(10_500);
  expect(bench.encoder.set.choice).toBe(0);
});
