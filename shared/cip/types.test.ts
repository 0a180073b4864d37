import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '../bytes';
import { expectNoBug, problemOf } from '../testing/outcomes';
import { decodeValue, encodeValue, integerRange, isIntegerType, TYPE_NAMES } from './types';

describe('elementary types', () => {
  it.each([
    ['BOOL', 1n, '01'],
    ['SINT', -128n, '80'],
    ['INT', -2n, 'feff'],
    ['DINT', 6052155n, '3b595c00'],
    ['UDINT', 8388608n, '00008000'],
    ['ENGUNIT', 0x1f04n, '041f'],
    ['LINT', -(2n ** 63n), '0000000000000080'],
    ['ULINT', 2n ** 53n + 1n, '0100000000002000'],
    ['REAL', 1.5, '0000c03f'],
    ['LREAL', -2, '00000000000000c0'],
    ['SHORT_STRING', 'OCD', '034f4344'],
    ['STRING', 'µs', '0200b573'],
    ['STRING2', '€', '0100ac20'],
  ] as const)('%s %s is %s', (type, value, hex) => {
    expect(toHex(encodeValue(type, value))).toBe(hex);
    expect(decodeValue(type, fromHex(hex))).toBe(value);
  });

  it.each([
    ['UDINT', 2n ** 32n],
    ['UINT', -1n],
    ['BOOL', 2n],
    ['DINT', 1.5],
    ['REAL', 1e39],
    ['STRING', '€'],
    ['SHORT_STRING', 'x'.repeat(256)],
  ] as const)('never wraps a value that %s cannot hold', (type, value) => {
    expect(problemOf(() => encodeValue(type, value)).code).toBe('out-of-range');
  });

  it('takes a pad byte, but no reply of another size', () => {
    expect(decodeValue('STRING', fromHex('01004100'))).toBe('A');
    expect(problemOf(() => decodeValue('DINT', fromHex('0000000001000000'))).code).toBe('malformed');
    expect(problemOf(() => decodeValue('DINT', fromHex('0000'))).code).toBe('malformed');
  });

  it('keeps every integer exact', () => {
    const typed = fc
      .constantFrom(...TYPE_NAMES.filter(isIntegerType))
      .chain((type) => fc.tuple(fc.constant(type), fc.bigInt(integerRange(type))));
    fc.assert(fc.property(typed, ([type, value]) => decodeValue(type, encodeValue(type, value)) === value));
  });

  it('fuzz: any bytes give a value or a failure', () => {
    fc.assert(
      fc.property(fc.constantFrom(...TYPE_NAMES), fc.uint8Array(), (type, data) =>
        expectNoBug(() => decodeValue(type, data)),
      ),
    );
  });
});
