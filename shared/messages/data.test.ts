import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '../bytes';
import type { TypeName } from '../cip/types';
import { DATA_TYPES, dataText, dataTextOrHex, encodeData } from './data';

test.each<[TypeName, string, string]>([
  ['INT', '-2; 300', 'feff2c01'],
  ['ULINT', '18446744073709551615', 'ffffffffffffffff'],
  ['WORD', '0x1F04', '041f'],
  ['REAL', '0.1', 'cdcccc3d'],
  ['BYTES', '0a ff', '0aff'],
  ['UINT', '', ''],
])('%s "%s" is %s, both ways', (type, text, hex) => {
  expect(toHex(encodeData(type, text))).toBe(hex);
  expect(dataText(type, fromHex(hex))).toBe(text);
});

test('a text is taken whole, and read back without its pad byte', () => {
  expect(toHex(encodeData('STRING', 'a;b'))).toBe('0300613b62');
  expect(dataText('STRING', fromHex('0300613b6200'))).toBe('"a;b"');
});

test('says where the size does not fit the type', () => {
  expect(() => dataText('DINT', fromHex('010203'))).toThrow('3 bytes cannot be read as DINT.');
  expect(dataTextOrHex('DINT', fromHex('010203'))).toBe('01 02 03');
});

test('fuzz: any data can be shown as any type', () => {
  const shown = (type: TypeName, data: Uint8Array) => typeof dataTextOrHex(type, data) === 'string';
  fc.assert(fc.property(fc.constantFrom(...DATA_TYPES), fc.uint8Array(), shown));
});
