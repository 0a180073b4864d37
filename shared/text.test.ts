import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex } from './bytes';
import { decodeText, excerpt, pieceDecoder, unifyLineEnds } from './text';

const ENCODED = {
  'UTF-8': '61 62 63 c2b5 e282ac',
  'UTF-8 with a mark': 'efbbbf 61 62 63 c2b5 e282ac',
  'UTF-16 LE': '6100 6200 6300 b500 ac20',
  'UTF-16 LE with a mark': 'fffe 6100 6200 6300 b500 ac20',
  'UTF-16 BE': '0061 0062 0063 00b5 20ac',
  'UTF-16 BE with a mark': 'feff 0061 0062 0063 00b5 20ac',
  'Windows-1252': '61 62 63 b5 80',
};

const inPieces = (bytes: Uint8Array, cut: number) => {
  const decode = pieceDecoder();
  return decode(bytes.subarray(0, cut)) + decode(bytes.subarray(cut)) + decode();
};

test.each(Object.entries(ENCODED))('reads %s, whole and in pieces', (_, hex) => {
  const bytes = fromHex(hex);
  expect(decodeText(bytes)).toBe('abcµ€');
  for (let cut = 4; cut <= bytes.length; cut++) expect(inPieces(bytes, cut)).toBe('abcµ€');
});

test('reads 0x80 to 0x9F as Windows does, not as Latin-1', () => {
  expect(decodeText(fromHex('80 85 8c 92 96 99 9f'))).toBe('€…Œ’–™Ÿ');
});

test('keeps a Windows-1252 letter that ends a piece and looks like the start of UTF-8', () => {
  expect(inPieces(fromHex('63 61 66 e9 73'), 4)).toBe('cafés');
  expect(inPieces(fromHex('63 61 66 e9'), 4)).toBe('café');
});

test('unifies every kind of line end', () => {
  expect(unifyLineEnds('a\r\nb\rc\r\r\nd\n\r\re')).toBe('a\nb\nc\nd\n\n\ne');
});

test('an excerpt is short and has no control characters', () => {
  expect(excerpt('red\x1b[31m and more', 8)).toBe('red [31m…');
});

test('fuzz: any bytes give a text', () => {
  fc.assert(fc.property(fc.uint8Array(), (bytes) => decodeText(bytes).length <= bytes.length));
});
