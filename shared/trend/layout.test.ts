import { expect, it } from 'vitest';
import { fromHex } from '../bytes';
import { fieldReader } from './layout';

it.each([
  ['DINT', 0, 32, 'feffffff', -2],
  ['UDINT', 8, 32, '00feffffff', 4294967294],
  ['INT', 16, 16, '00000080', -32768],
  ['INT', 0, 32, 'ffff0000', -1],
  ['BOOL', 33, 1, '0000000002', 1],
  ['BOOL', 32, 1, '0000000002', 0],
  ['UINT', 4, 12, 'a5cb', 0xcba],
  ['DINT', 4, 32, 'f0ffffff0f', -1n],
  ['ULINT', 0, 64, 'ffffffffffffffff', 18446744073709551615n],
  ['LINT', 8, 64, '000100000000000080', -9223372036854775807n],
  ['REAL', 8, 32, '000000c03f', 1.5],
])('reads a %s at bit %i, %i bits wide, from %s', (type, bitOffset, bitSize, hex, value) => {
  expect(fieldReader(type, { bitOffset, bitSize })(fromHex(hex))).toBe(value);
});
