import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { grouped, parseInteger, parseReal, ringDistance } from './numbers';
import { expectNoBug, problemOf } from './testing/outcomes';

describe('numbers as people type them', () => {
  it.each([
    '8192',
    ' 8 192 ',
    '8\u00a0192',
    "8'192",
    '8_192',
    '0x2000',
    '0X2000',
    '16#2000',
    '2^13',
    '2#10_0000_0000_0000',
    '+8192',
    '8192.0',
    '8.192e3',
    '08192',
  ])('reads %j as 8192', (text) => expect(parseInteger(text)).toBe(8192n));

  it.each([
    ['8,388,608', 8388608n],
    ['8.388.608', 8388608n],
    ['2^32-1', 4294967295n],
    ['−5', -5n],
    ['18446744073709551615', 2n ** 64n - 1n],
  ])('reads %s exactly', (text, value) => expect(parseInteger(text)).toBe(value));

  it.each(['8.192', '8,192'])('says that %s is ambiguous as a whole number', (text) => {
    expect(problemOf(() => parseInteger(text)).text).toMatch(/ambiguous.*Write 8192/);
  });

  it('takes a dot, and a comma that cannot set off thousands, as the decimal mark', () => {
    expect(['8.192', '8,5', '0,125', '1.234,5', '1,234.5', '.5', '-1e-3'].map(parseReal)).toEqual([
      8.192, 8.5, 0.125, 1234.5, 1234.5, 0.5, -0.001,
    ]);
    expect(problemOf(() => parseReal('8,192')).code).toBe('ambiguous-number');
  });

  it.each([
    '',
    'abc',
    '12abc',
    '1.5',
    '81 92',
    '1,2,3',
    '0x',
    '2#12',
    '2^999',
    '1e9999',
    '-2^8-1',
    '--1',
    'NaN',
  ])('refuses %j', (text) => {
    expect(problemOf(() => parseInteger(text)).kind).toBe('invalid');
  });

  it('reads back what it shows', () => {
    expect(grouped(-8388608n)).toBe('-8\u202f388\u202f608');
    expect(grouped('12345.6789')).toBe('12\u202f345.6789');
    fc.assert(fc.property(fc.bigInt(), (value) => parseInteger(grouped(value)) === value));
  });

  it('fuzz: gives a number or a failure', () => {
    const text = fc.string({ unit: fc.constantFrom(...'0123456789.,-+ ^#xeb_') });
    fc.assert(
      fc.property(text, (typed) =>
        [parseInteger, parseReal].forEach((parse) => expectNoBug(() => parse(typed))),
      ),
    );
  });
});

it('measures across the rollover', () => {
  expect([
    ringDistance(8191n, 1n, 8192n),
    ringDistance(1n, 8191n, 8192n),
    ringDistance(8191n, 1n, undefined),
  ]).toEqual([2n, 2n, 8190n]);
});
