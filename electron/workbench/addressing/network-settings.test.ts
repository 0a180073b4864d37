import { describe, expect, it, vi } from 'vitest';
import { plantWorkbench } from '../testing/plant-workbench';

async function withDevice(id) {
  const bench = await plantWorkbench();
  const encoder = bench.plant.encoder(id);
  const deviceId = await bench.add(encoder.address);
  const plan = (change) => bench.call('addressing.planNetwork', { deviceId, change });
  return {
    ...bench,
    encoder,
    deviceId,
    plan,
    read: () => bench.call('addressing.readNetwork', { deviceId }),
    write: async (change) => bench.call('writes.run', { offerId: (await plan(change)).id }),
    followed: (address) =>
      vi.waitFor(
        async () => expect(await bench.view(deviceId)).toMatchObject({ address, state: 'online' }),
        20_000,
      ),
  };
}

describe('the network settings', () => {
  it("reads an OCD's three ports, and nothing that it lacks", async () => {
    const { read, encoder } = await withDevice('table');
    const info = await read();
    expect(info).toMatchObject({
      mode: 'static',
      conflict: undefined,
      ring: undefined,
      configuration: { address: '192.168.0.21' },
    });
    expect(info.ports).toMatchObject([
      { label: 'Internal switch', internal: true, mac: encoder.mac },
      { label: 'External Port 1', link: true, speed: 100, fullDuplex: true, negotiation: 'negotiated' },
      { label: 'External Port 2', link: false },
    ]);
  });

  it('leaves out only the attribute that is too short', async () => {
    const { read, encoder } = await withDevice('hoist');
    const honest = encoder.objects[0xf6];
    encoder.objects[0xf6] = (request) => (request.path.attribute === 5 ? new Uint8Array(8) : honest(request));
    const [port] = (await read()).ports;
    expect(port).toMatchObject({ speed: 100, counters: { 'Errors in': 0 } });
    expect(port.counters).not.toHaveProperty('FCS errors');
  });

  it("reads an AI25's counters, conflict and ring", async () => {
    const { read, encoder, plant } = await withDevice('hoist');
    encoder.ring = 'broken';
    encoder.linkLosses = 2;
    plant.lan.attach('twin', '02:00:00:00:00:09', [{ address: encoder.address, mask: '255.255.255.0' }]);
    expect(await read()).toMatchObject({
      conflict: { detected: true, lastMac: '02:00:00:00:00:09' },
      ring: { topology: 'ring', status: 'Ring fault' },
      ports: [{ counters: { 'Carrier sense errors': 2, 'FCS errors': 0 } }, {}],
    });
  });

  it('writes a host name, a forced port and last the address, and follows the device', async () => {
    const { write, read, followed } = await withDevice('table');
    const ports = [{ instance: 2, control: { negotiate: false, speed: 10, fullDuplex: false } }];
    const { steps } = await write({
      address: '192.168.0.61',
      gateway: '192.168.0.1',
      hostName: 'table',
      ports,
    });
    expect(steps.map(({ step, outcome }) => [step.toText, outcome])).toEqual([
      ['table', 'done'],
      ['10 Mbit/s, half duplex', 'done'],
      ['192.168.0.61, gateway 192.168.0.1', 'sent'],
    ]);
    await followed('192.168.0.61');
    expect(await read()).toMatchObject({
      hostName: 'table',
      ports: [{}, { speed: 10, negotiation: 'forced' }, {}],
    });
  });

  it('follows an AI25 once a reboot applies its address, which costs it no parameter', async () => {
    const { write, read, followed, encoder } = await withDevice('hoist');
    encoder.firmware.settings.commission({ steps: 360n });
    await write({ address: '192.168.0.61' });
    expect([(await read()).pending, encoder.address]).toEqual([true, '192.168.0.22']);
    await write({ reboot: true });
    await followed('192.168.0.61');
    expect(encoder.firmware.settings.working.steps).toBe(360n);
  });

  it('refuses a used address, and warns of one out of reach', async () => {
    const { plan } = await withDevice('table');
    await expect(plan({ address: '192.168.0.22' })).rejects.toMatchObject({
      problem: { cause: expect.stringContaining('AI25') },
    });
    await expect(plan({ gateway: '10.0.0.1' })).rejects.toThrow('cannot be the gateway');
    expect((await plan({ address: '10.1.1.5' })).plan.warnings.join()).toContain('cannot reach 10.1.1.5');
  });

  it('does not cut off a PLC without an override', async () => {
    const { write, plant, encoder } = await withDevice('conveyor');
    const { problem } = await write({ reboot: true });
    expect(problem).toMatchObject({ code: 'guard-owned', message: expect.stringContaining('cuts off') });
    expect([encoder.writes, plant.plc.disturbances]).toEqual([[], []]);
  });

  it('times round trips, and says why there are none', async () => {
    const { call, deviceId, encoder } = await withDevice('table');
    expect(await call('addressing.ping', { deviceId })).toEqual(
      Array(5).fill({ ok: true, value: expect.any(Number) }),
    );
    encoder.setCable(false);
    expect(await call('addressing.ping', { deviceId })).toMatchObject(
      Array(2).fill({ problem: { kind: 'no-answer' } }),
    );
  });
});
