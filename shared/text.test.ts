import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex } from './bytes';
import { codePageOf } from './code-page';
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

const inPieces = (bytes: Uint8Array, cut: number, codePage?: string) => {
  const decode = pieceDecoder(codePage);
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

test.each([
  ['de-DE', 'd6 6c', 'Öl'],
  ['pl-PL', '44 9f 77 69 67', 'Dźwig'],
  ['ru', 'ca f0 e0 ed', 'Кран'],
  ['sr', 'ca f0 e0 ed', 'Кран'],
  ['sr-Latn', 'e8', 'č'],
  ['tr-TR', 'dd fe', 'İş'],
  ['ja-JP', '8e b2 83 5c', '軸ソ'],
  ['ko-KR', 'c3 e0', '축'],
  ['zh-CN', 'b1 e0 c2 eb', '编码'],
  ['zh-TW', 'b6 62', '軸'],
])('reads the code page of a PC in %s, whole and in pieces', (locale, hex, text) => {
  const bytes = fromHex(`61 62 63 64 ${hex}`);
  expect(decodeText(bytes, codePageOf(locale))).toBe(`abcd${text}`);
  for (let cut = 4; cut <= bytes.length; cut++)
    expect(inPieces(bytes, cut, codePageOf(locale))).toBe(`abcd${text}`);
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

test('fuzz: where a file is cut into pieces changes nothing', () => {
  const western = fc.array(fc.integer({ min: 0xc0, max: 0xff })).map((bytes) => Uint8Array.from(bytes));
  const utf8 = fc
    .string({ unit: fc.constantFrom('a', 'µ', '€', '😀') })
    .map((text) => new TextEncoder().encode(text));
  fc.assert(
    fc.property(fc.oneof(western, utf8), fc.nat(), (rest, place) => {
      const bytes = Uint8Array.of(...fromHex('61 62 63 64'), ...rest);
      expect(inPieces(bytes, 4 + (place % (rest.length + 1)))).toBe(decodeText(bytes));
    }),
  );
});
