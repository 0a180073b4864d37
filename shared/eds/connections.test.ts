import { expect, test } from 'vitest';
import { fromHex } from '../bytes';
import { fixture } from './testing/fixtures';

const { connections, warnings } = fixture('connections');
const [owner, listener, tag, ping] = connections;

test('takes sizes, RPIs and a connection point from parameters', () => {
  const rpiUs = { min: 2000, max: 50000, default: 10000 };
  expect(owner).toEqual({
    id: 1,
    name: 'Owner',
    help: 'Help',
    ownership: 'exclusive-owner',
    transportClasses: [1],
    toTarget: { point: 0x301, size: 8, format: 'run-idle', pointToPoint: true, multicast: false, rpiUs },
    toOriginator: {
      point: 101,
      size: 2,
      assembly: 'Assem1',
      format: 'modeless',
      pointToPoint: true,
      multicast: true,
      rpiUs,
    },
    configuration: { instance: 1, size: 2, assembly: 'Assem2' },
    path: fromHex('20 04 24 01 2D 00 01 03 2C 65'),
  });
});

test('reads a path without a configuration instance', () => {
  expect(listener).toMatchObject({
    ownership: 'listen-only',
    transportClasses: [0, 1],
    toTarget: { point: 0x6f, format: 'heartbeat' },
    toOriginator: { point: 0x65, size: 4, pointToPoint: false, rpiUs: { default: 5000 } },
    configuration: { instance: undefined, size: 0 },
  });
});

test('keeps connections that we cannot open, without a warning', () => {
  expect(tag).toMatchObject({ ownership: 'input-only', path: undefined });
  expect(ping).toMatchObject({ ownership: undefined, transportClasses: [] });
  expect(warnings).toEqual([]);
});
