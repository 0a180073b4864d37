import { describe, expect, it, onTestFinished } from 'vitest';
import { startOcd } from '../../simulator/encoders/ocd';
import { pass, settle, testLan } from '../../simulator/testing/bench';
import { MacSearch } from './mac-search';

async function withEncoders(...addresses) {
  const { lan, pc } = testLan();
  const devices = await Promise.all(addresses.map((address) => startOcd({ on: lan, address })));
  onTestFinished(() => Promise.all(devices.map((device) => device.close())));
  return { lan, devices, search: await MacSearch.open(pc, pc.adapters()[0]) };
}

describe('the MAC search', () => {
  it('finds encoders in another subnet and without an address', async () => {
    const { devices, search } = await withEncoders('10.20.30.44', undefined);
    const [reports] = await Promise.all([search.search(), pass(800)]);
    expect(reports).toMatchObject([
      { mac: devices[0].mac, serial: devices[0].serial, address: '10.20.30.44', mode: 'static' },
      { mac: devices[1].mac, address: '0.0.0.0', mode: 'bootp' },
    ]);
  });

  it('sets the address of one encoder, which keeps it over a reboot', async () => {
    const { devices, search } = await withEncoders(undefined, '10.20.30.44');
    const setting = { address: '192.168.0.60', mask: '255.255.255.0', gateway: '0.0.0.0' };
    expect(await search.command(devices[0], { kind: 'set-address', ...setting })).toMatchObject({
      ...setting,
      mode: 'static',
    });
    await search.command(devices[0], { kind: 'reboot' });
    await pass(2100);
    expect(devices.map(({ address }) => address)).toEqual(['192.168.0.60', '10.20.30.44']);
  });

  it('is not obeyed with the wrong serial number', async () => {
    const { devices, search } = await withEncoders('10.20.30.44');
    const command = search.command({ mac: devices[0].mac, serial: 1 }, { kind: 'set-mode', mode: 'dhcp' });
    await Promise.all([expect(command).rejects.toThrow('does not answer'), pass(800)]);
    expect(devices[0].tcpIp.mode).toBe('static');
  });

  it('lists foreign datagrams with sender and bytes, up to a limit', async () => {
    const { lan, search } = await withEncoders();
    const host = lan.attach('tool', '02:00:00:00:00:02', [{ address: '192.168.0.7', mask: '255.255.255.0' }]);
    const socket = await host.bind({ address: '0.0.0.0', port: 5000, broadcast: true });
    for (let n = 0; n < 100; n++)
      socket.send(Uint8Array.of(0xab, n >> 1), { address: '255.255.255.255', port: 4000 });
    await settle();
    expect(search.foreign[0]).toEqual({ from: '192.168.0.7:5000', hex: 'ab00', count: 2 });
    expect([search.foreign.length, search.dropped]).toEqual([32, 36]);
  });
});
