import fc from 'fast-check';
import { expect, it } from 'vitest';
import { problemOf } from '../testing/outcomes';
import { buildModel } from './build-model';
import { draftText, readDrafts } from './drafts';
import { byKey } from './model';
import { situation } from './testing/situations';
import { checkValue, parseValue, valueText } from './value-text';

const parameter = (changes) => ({
  name: 'Test',
  unit: '',
  type: 'DINT',
  choices: [],
  openChoices: false,
  ...changes,
});
const scaled = (scaling) =>
  parameter({
    scaling: { multiplier: 1, divisor: 1, base: 1, offset: 0, decimals: 0, extended: false, ...scaling },
  });

it('reads cw as each family counts it', () => {
  const cw = (familyId) => parseValue(byKey(buildModel({ familyId }), 'direction'), 'CW');
  expect([cw('ocd'), cw('ai25'), cw('pf-devicenet')]).toEqual([0n, 0n, 1n]);
  expect(problemOf(() => parseValue(byKey(buildModel({ familyId: 'ocd' }), 'direction'), 'on')).remedy).toBe(
    'Choose cw, ccw.',
  );
});

it("applies the EDS's scaling both ways, and refuses a value between two counts", () => {
  const hours = scaled({ divisor: 10, decimals: 1 });
  expect([valueText(hours, -5n), parseValue(hours, '12,3')]).toEqual(['-0.5', 123n]);
  expect(valueText(scaled({ decimals: 3, extended: true }), 1001n)).toBe('1.001');
  expect(problemOf(() => parseValue(hours, '12.34')).remedy).toBe('The nearest value is 12.3.');
});

it('reads back every scaled value that it shows', () => {
  const factor = fc.integer({ min: 1, max: 65535 });
  const scaling = fc.record({
    multiplier: factor,
    divisor: factor,
    offset: fc.integer({ min: -99, max: 99 }),
    decimals: fc.nat(4),
    extended: fc.boolean(),
  });
  fc.assert(
    fc.property(
      scaling.map(scaled),
      fc.bigInt(-(2n ** 31n), 2n ** 31n),
      (one, raw) => parseValue(one, valueText(one, raw)) === raw,
    ),
  );
});

it('never guesses between a label and a number, or between equal labels', () => {
  const choices = [
    [1n, '2'],
    [2n, '4'],
    [3n, 'Reserved'],
    [5n, 'Reserved'],
  ].map(([value, label]) => ({ value, label }));
  const filter = parameter({ choices });
  expect(problemOf(() => parseValue(filter, '2')).code).toBe('ambiguous-choice');
  expect(problemOf(() => parseValue(filter, 'Reserved')).code).toBe('bad-choice');
  expect(choices.map(({ value }) => parseValue(filter, draftText(filter, value)))).toEqual([1n, 2n, 3n, 5n]);
});

it('shows a REAL as short as it is, and takes its limits as shown', () => {
  const gain = parameter({ type: 'REAL', min: 0, max: 0.1 });
  expect(valueText(gain, Math.fround(0.1))).toBe('0.1');
  expect(() => checkValue(gain, Math.fround(0.1))).not.toThrow();
});

it('limits the length of a text', () => {
  expect(problemOf(() => checkValue(parameter({ type: 'STRING', min: 0, max: 3 }), 'four')).text).toMatch(
    /4 characters long.*0 to 3 characters/,
  );
});

it('keeps a wrong draft as a finding, and takes an unchanged one for no edit', () => {
  const { model, values } = situation('ocd');
  expect(
    readDrafts(model, values, { 'steps-per-turn': '8.192', 'total-range': '2^25', direction: 'ccw' }),
  ).toEqual({
    edits: { direction: 1n },
    findings: [{ key: 'steps-per-turn', level: 'error', message: expect.stringContaining('ambiguous') }],
  });
});
