import { expect, test } from 'vitest';
import { rankFor } from './match';

const device = { vendorId: 354, deviceType: 0, productCode: 3085, majorRevision: 1, minorRevision: 5 };
const eds = (name: string, changes = {}) => ({ ...device, fileRevision: '1.0', name, ...changes });

test('prefers the nearest earlier firmware, and then the newest file', () => {
  const files = [
    eds('later', { minorRevision: 6 }),
    eds('early', { minorRevision: 1 }),
    eds('file 1.9', { minorRevision: 4, fileRevision: '1.9' }),
    eds('file 1.10', { minorRevision: 4, fileRevision: '1.10' }),
  ];
  expect(rankFor(device, files).map((r) => r.eds.name)).toEqual(['file 1.10', 'file 1.9', 'early', 'later']);
});

test('explains each miss, the nearest first', () => {
  const files = [
    eds('other', { vendorId: 1, productCode: 2 }),
    eds('sibling', { productCode: 3084 }),
    eds('newer', { majorRevision: 2 }),
  ];
  expect(rankFor(device, files).map((r) => r.mismatches)).toEqual([
    ['the EDS is major revision 2, the device 1'],
    ['the EDS is product code 3084, the device 3085'],
    ['the EDS is for vendor 1, the device is from 354', 'the EDS is product code 2, the device 3085'],
  ]);
});

test('accepts another device type only where the device can take it', () => {
  const files = [eds('encoder', { deviceType: 0x22 })];
  expect(rankFor(device, files)[0].mismatches).toEqual(['the EDS is device type 0x22, the device 0x00']);
  expect(rankFor(device, files, [0, 0x22])[0].mismatches).toEqual([]);
});
