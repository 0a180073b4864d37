import { describe, expect, it } from 'vitest';
import { attempt, problemText } from '../problem';
import { checkFree, parseHostName, parseSetting, reachWarning, suggestAddress } from './rules';

const PC = { address: '192.168.0.10', mask: '255.255.255.0' };
const setting = (address, mask = PC.mask, gateway = '') => ({ address, mask, gateway });
const surroundings = (...used) => ({
  own: [PC],
  used: new Map(used.map((address) => [address, 'the hoist'])),
});
const refusal = (work) => problemText(attempt(work).problem);

describe('address rules', () => {
  it('reads an address as PLC tools print it, and a mask as a prefix', () => {
    expect(parseSetting(setting(' 192.168.000.155', '/23'))).toEqual(
      setting('192.168.0.155', '255.255.254.0', '0.0.0.0'),
    );
  });

  it.each([
    [setting('127.0.0.5'), 'loopback'],
    [setting('224.0.0.5'), 'multicast or reserved'],
    [setting('250.1.1.1'), 'multicast or reserved'],
    [setting('0.1.2.3'), 'begin with 0'],
    [setting('192.168.0.0'), 'the subnet itself'],
    [setting('192.168.0.127', '25'), 'broadcast'],
    [setting('192.168.0.256'), 'not an IP address'],
    [setting('192.168.0.5', '255.0.255.0'), 'subnet mask'],
    [setting('192.168.0.5', '255.255.255.255'), 'subnet mask'],
    [setting('192.168.0.5', '0.0.0.0'), 'subnet mask'],
    [setting('192.168.0.5', '24', '192.168.1.1'), 'outside the subnet 192.168.0.0/24'],
    [setting('192.168.0.5', '24', '192.168.0.5'), "device's own address"],
    [setting('192.168.0.5', '24', '192.168.0.255'), 'broadcast'],
  ])('refuses %o', (typed, words) => {
    expect(refusal(() => parseSetting(typed))).toContain(words);
  });

  it('names who has an address', () => {
    expect(refusal(() => checkFree(PC.address, surroundings()))).toContain('belongs to this PC');
    expect(refusal(() => checkFree('192.168.0.22', surroundings('192.168.0.22')))).toContain(
      'belongs to the hoist',
    );
  });

  it('suggests the next free address, past those that routers have', () => {
    expect(suggestAddress(PC, surroundings('192.168.0.11'))).toBe('192.168.0.12');
    expect(suggestAddress({ ...PC, address: '192.168.0.253' }, surroundings())).toBe('192.168.0.2');
    expect(suggestAddress({ ...PC, mask: '255.255.255.252' }, surroundings())).toBe('192.168.0.9');
    expect(suggestAddress({ ...PC, mask: '255.255.255.252' }, surroundings('192.168.0.9'))).toBeUndefined();
  });

  it('warns where either side would not find the other', () => {
    expect(reachWarning(setting('192.168.0.200'), [PC])).toBeUndefined();
    expect(reachWarning(setting('10.20.30.44'), [PC])).toContain('such as 10.20.30.45, mask 255.255.255.0');
    expect(reachWarning(setting('192.168.0.200', '255.255.255.128'), [PC])).toContain('cannot reach');
  });

  it.each(['two words', 'Tür', 'x'.repeat(65)])('refuses the host name %s', (name) => {
    expect(() => parseHostName(name)).toThrow('cannot be a host name');
  });
});
