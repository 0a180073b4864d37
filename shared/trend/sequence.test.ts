import fc from 'fast-check';
import { expect, it } from 'vitest';
import { noPackets, SequenceCounter } from './sequence';

function count(numbers: number[]) {
  const counts = noPackets();
  const counter = new SequenceCounter(counts);
  return { missed: numbers.map((number) => counter.accept(number >>> 0)), counts };
}

it('counts losses exactly across the 32-bit wrap', () => {
  expect(count([0xfffffffc, 0xfffffffd, 2, 3])).toEqual({
    missed: [0, 0, 4, 0],
    counts: { received: 4, lost: 4, late: 0, duplicate: 0 },
  });
});

it('tells a late packet from a duplicate, and takes it off the lost ones', () => {
  expect(count([0xfffffffe, 1, 0xffffffff, 0xffffffff, 1, 2])).toEqual({
    missed: [0, 2, undefined, undefined, undefined, 0],
    counts: { received: 3, lost: 1, late: 1, duplicate: 2 },
  });
});

it('accounts for every packet, whatever is dropped, doubled or reordered around the wrap', () => {
  fc.assert(
    fc.property(
      fc.nat(300),
      fc.array(fc.integer({ min: 1, max: 300 }), { size: 'medium' }),
      (beforeWrap, offsets) => {
        const sent = [0, ...offsets];
        const distinct = new Set(sent).size;
        const { counts } = count(sent.map((offset) => 2 ** 32 - beforeWrap + offset));
        expect(counts.lost).toBe(Math.max(...sent) + 1 - distinct);
        expect(counts.duplicate).toBe(sent.length - distinct);
        expect(counts.received + counts.late).toBe(distinct);
      },
    ),
  );
});
