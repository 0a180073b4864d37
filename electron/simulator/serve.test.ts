import { describe, expect, it, onTestFinished } from 'vitest';
import { serveEncoders } from './serve';
import { testLan } from './testing/bench';

function machineWith(...addresses) {
  return testLan().lan.attach(
    'eth0',
    '00:0E:CF:03:10:27',
    addresses.map((address) => ({ address, mask: '255.255.0.0' })),
  );
}
const options = { family: 'ai25', listen: { address: '10.0.0.255', port: 44818 }, count: 2 };

describe('serveEncoders', () => {
  it("takes the next addresses, with the adapter's mask and serial numbers that follow from them", async () => {
    const devices = await serveEncoders(machineWith('10.0.0.255', '10.0.1.0'), options);
    onTestFinished(() => Promise.all(devices.map((device) => device.close())));
    expect(devices.map(({ address, serial, tcpIp }) => [address, serial, tcpIp.active.mask])).toEqual([
      ['10.0.0.255', 0x0a0000ff, '255.255.0.0'],
      ['10.0.1.0', 0x0a000100, '255.255.0.0'],
    ]);
    expect(devices.map(({ mac }) => mac === '00:0E:CF:03:10:27')).toEqual([true, false]);
  });

  it('leaves no port open where one of them cannot start', async () => {
    const machine = machineWith('10.0.0.255', '10.0.1.0');
    await machine.listen({ address: '10.0.1.0', port: 44818 }, () => undefined);
    await expect(serveEncoders(machine, { ...options, family: 'ocd' })).rejects.toThrow(
      'Port 44818 is in use on 10.0.1.0',
    );
    for (const port of [2222, 4000, 44818]) await machine.bind({ address: '0.0.0.0', port });
    await expect(serveEncoders(machineWith('10.0.0.255'), options)).rejects.toThrow(
      'does not have the address 10.0.1.0',
    );
  });
});
