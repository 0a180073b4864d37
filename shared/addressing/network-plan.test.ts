import { describe, expect, it } from 'vitest';
import { planNetwork } from './network-plan';

const NONE = '0.0.0.0';
const INFO = {
  configuration: {
    address: '192.168.0.252',
    mask: '255.255.255.0',
    gateway: NONE,
    dns1: NONE,
    dns2: NONE,
    domain: '',
  },
  mode: 'bootp',
  control: 0x11,
  capability: 0x15,
  hostName: '',
  raw: { configuration: '00', hostName: '0000' },
  ports: [{ instance: 2, label: 'Port 1', control: { negotiate: true } }],
};
const plan = (change, info = {}, situation = {}) =>
  planNetwork({ info: { ...INFO, ...info }, own: [INFO.configuration], ...situation }, change);

describe('planNetwork', () => {
  it("writes the manual's bytes, the mode before the address and the address last", () => {
    const ports = [{ instance: 2, control: { negotiate: false, speed: 100, fullDuplex: false } }];
    const { steps } = plan({ mode: 'static', address: '192.168.0.253', hostName: 'odd', ports });
    expect(steps.map(({ path, to, unverified }) => [path.attribute, to, unverified])).toEqual([
      [6, '03006f646400', undefined],
      [3, 0x10n, undefined],
      [6, '00006400', undefined],
      [5, 'fd00a8c000ffffff0000000000000000000000000000', 'disconnects'],
    ]);
  });

  it('writes no address to a device that is to ask for one, and nothing that is unchanged', () => {
    expect(plan({ address: '192.168.0.253', hostName: '', mode: 'bootp' }).steps).toEqual([]);
  });

  it('reboots after a new address only where the device waits for that, and by the Identity object', () => {
    const change = { mode: 'static', address: '192.168.0.253', reboot: true };
    expect(plan(change).steps.at(-1).kind).toBe('write');
    expect(plan(change, { capability: 0x55 }).steps.at(-1).paths).toEqual([{ classId: 1, instance: 1 }]);
  });

  it('warns of what a reboot costs', () => {
    const { warnings } = plan({ reboot: true }, {}, { connected: true, unsaved: true });
    expect(warnings.join()).toMatch(/will lose it.*no address until.*not saved are lost/);
  });
});
