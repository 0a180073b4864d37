import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromHex } from '../bytes';
import { describeFrame } from './describe';

it.each([
  [0x41e, '0a4b0301030a', 10, 3, 'Allocate Explicit + Poll'],
  [0x41b, '0acb00', 3, 10, 'Allocate reply 00'],
  [0x41c, '0a1066019201', 10, 3, 'Set_Attribute_Single 0x66/1/0x92 01'],
  [0x41b, '0a90', 3, 10, 'Set_Attribute_Single reply'],
  [0x41c, '8a00106601940000', 10, 3, 'First fragment: Set_Attribute_Single 0x66/1/0x94 00 00'],
  [0x41b, '8ac000', 3, 10, 'Fragment 0 acknowledged'],
  [0x41c, '8a818000', 10, 3, 'Last fragment 1: 80 00'],
  [0x41e, '0a4c030103', 10, 3, 'Release Explicit + Poll'],
  [0x41d, '', undefined, 3, 'Poll command'],
  [0x3c3, 'f4010000', 3, undefined, 'Poll response f4 01 00 00'],
  [0x41f, '00390001000000', 3, undefined, 'Duplicate MAC ID check: vendor 57, serial 0x00000001'],
  [0x7be, '034b0230', 62, 3, 'Open connection 02 30'],
])('describes identifier %i with %s', (id, hex, from, to, summary) => {
  expect(describeFrame({ id, data: fromHex(hex) })).toEqual({ from, to, summary });
});

it('marks an error reply', () => {
  expect(describeFrame({ id: 0x41b, data: fromHex('0a9414ff') })).toMatchObject({
    summary: 'Error 0x14: The device does not have this attribute',
    failed: true,
  });
});

it('fuzz: has words for any frame', () => {
  fc.assert(
    fc.property(fc.nat(0x7ff), fc.uint8Array({ maxLength: 8 }), (id, data) => {
      expect(describeFrame({ id, data }).summary).toMatch(/^[A-Z]/);
    }),
  );
});
