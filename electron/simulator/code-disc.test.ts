import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CodeDisc } from './code-disc';
import { Shaft } from './shaft';

const DEGREES = { counterClockwise: false, stepsPerTurn: 360n, range: 3600n, endless: false };

describe('a code disc', () => {
  it('jumps at the physical zero where the range does not divide the travel, unless it is endless', () => {
    const disc = new CodeDisc(new Shaft(4095.5));
    const positions = () => [disc.position(DEGREES, 0n), disc.position({ ...DEGREES, endless: true }, 0n)];
    expect(positions()).toEqual([1980n, 1980n]);
    disc.shaft.turnBy(1);
    expect(positions()).toEqual([180n, 2340n]);
  });

  it.each([
    [1023, 3240n],
    [1024, 1440n],
  ])('keeps its endless count only below 1024 turns without power: %d', (turns, position) => {
    const disc = new CodeDisc(new Shaft(4076));
    disc.powerOff();
    disc.shaft.turnBy(turns);
    disc.powerOn();
    expect(disc.position({ ...DEGREES, endless: true }, 0n)).toBe(position);
  });

  it('reads any preset at once, and one turn later by the steps of a turn more or less', () => {
    const steps = fc.bigInt(1n, 2n ** 20n);
    fc.assert(
      fc.property(
        fc.integer({ min: -9999, max: 9999 }),
        steps,
        fc.boolean(),
        (quarters, stepsPerTurn, ccw) => {
          const disc = new CodeDisc(new Shaft(quarters / 4), { stepsPerTurn: 2 ** 20, turns: 4096 });
          const scaling = {
            counterClockwise: ccw,
            stepsPerTurn,
            range: stepsPerTurn * 4096n,
            endless: false,
          };
          const offset = disc.offsetFor(stepsPerTurn, scaling);
          expect(disc.position(scaling, offset)).toBe(stepsPerTurn);
          disc.shaft.turnBy(1);
          expect(disc.position(scaling, offset)).toBe(ccw ? 0n : stepsPerTurn * 2n);
        },
      ),
    );
  });
});
