import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectNoBug, problemOf } from '../testing/outcomes';
import { addressText, expandHosts, parseAddress } from './address';

it.each([
  ['192.168.000.155', '192.168.0.155'],
  [' 10.0.0.1:44818 ', '10.0.0.1'],
  ['hoist.plant:5000', 'hoist.plant:5000'],
  ['10.0.0.1/1, 0x3, 2, 5', '10.0.0.1/1,3,2,5'],
  ['SLCAN:/dev/ttyACM0@125/3', 'slcan:/dev/ttyACM0@125/3'],
  ['slcan:COM4@500/63', 'slcan:COM4@500/63'],
])('spells %s as %s', (typed, text) => expect(addressText(parseAddress(typed))).toBe(text));

it.each([
  ['192.168.5', /four numbers/],
  ['0x7f.1', /four numbers/],
  ['10.0.0.256', /four numbers/],
  ['10.0.0.1:0', /port/],
  ['10.0.0.1/1,3,2', /pairs/],
  ['slcan:COM4@100/3', /@125/],
  ['slcan:COM4@125/64', /0 to 63/],
  ['', /four numbers/],
])('refuses %j and says why', (typed, cause) =>
  expect(problemOf(() => parseAddress(typed)).cause).toMatch(cause),
);

it('expands ranges and subnets, up to a limit', () => {
  const addresses = (text) => expandHosts(text).map(({ address, port }) => `${address}:${port}`);
  expect(addresses('10.0.0.254-10.0.1.0:99')).toEqual(['10.0.0.254:99', '10.0.0.255:99', '10.0.1.0:99']);
  expect(addresses('10.0.0.5/30')).toEqual(['10.0.0.5:44818', '10.0.0.6:44818']);
  expect(addresses('10.0.0.10-60')).toHaveLength(51);
  expect(problemOf(() => expandHosts('10.0.0.0/8')).cause).toContain('the limit is 4096');
  expect(problemOf(() => expandHosts('10.0.0.9-3')).cause).toContain('ends before');
});

it('fuzz: any text gives an address or a failure', () => {
  const text = fc
    .array(fc.constantFrom('10', '0', '255', '.', '.', ':', '/', ',', '-', '@125', 'slcan:', 'x'))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, (typed) =>
      [parseAddress, expandHosts].forEach((parse) => expectNoBug(() => parse(typed))),
    ),
  );
});
