import { expect, test } from 'vitest';
import { fromHex } from '../bytes';
import type { TypeName } from '../cip/types';
import { readMember } from './assembly';

test.each<[string, TypeName, string, number, number, unknown]>([
  ['a signed value', 'DINT', '00 fe ff ff ff', 8, 32, -2n],
  ['64 bits', 'ULINT', 'ff ff ff ff ff ff ff ff', 0, 64, 2n ** 64n - 1n],
  ['a flag', 'BOOL', '00 02', 9, 1, 1n],
  ['bits across two bytes', 'USINT', 'c0 02', 6, 4, 11n],
  ['a narrow signed value', 'INT', '0f', 0, 4, -1n],
  ['a value in a wider place', 'USINT', '07 ff', 0, 16, 7n],
  ['a real', 'REAL', '00 00 c0 3f', 0, 32, 1.5],
  ['a text', 'SHORT_STRING', '02 4f 4b 00', 0, 32, 'OK'],
  ['nothing from short data', 'DINT', '01 02 03', 0, 32, undefined],
  ['nothing from a text that overruns', 'SHORT_STRING', '09 4f', 0, 16, undefined],
])('reads %s', (_, type, hex, bitOffset, bitSize, value) => {
  expect(readMember(fromHex(hex), { bitOffset, bitSize, parameterId: 1 }, type)).toBe(value);
});

test('one bit of a signed parameter is 0 or 1', () => {
  expect(readMember(fromHex('01'), { bitOffset: 0, bitSize: 1, parameterId: 1, bit: 3 }, 'INT')).toBe(1n);
});
