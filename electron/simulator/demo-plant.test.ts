import { describe, expect, it, onTestFinished } from 'vitest';
import { openDemoPlant } from './demo-plant';
import { pass, testLan } from './testing/bench';

async function openPlant() {
  testLan();
  const plant = await openDemoPlant();
  onTestFinished(() => plant.close());
  return plant;
}

describe('the demo plant', () => {
  it('has a PLC that runs undisturbed, and devices that can be told apart', async () => {
    const plant = await openPlant();
    await pass(1000);
    expect([plant.plc.packets, plant.plc.disturbances]).toEqual([50, []]);
    const devices = plant.devices().filter(({ address }) => address);
    expect(new Set(devices.map(({ serial }) => serial)).size).toBe(devices.length);
  });

  it('has its PLC overwrite a changed value when it connects again', async () => {
    const plant = await openPlant();
    const { settings } = plant.encoder('conveyor').firmware;
    settings.commission({ steps: 360n });
    await plant.control('conveyor', { kind: 'power', on: false });
    await plant.control('conveyor', { kind: 'power', on: true });
    await pass(4500);
    expect(plant.plc.disturbances).toEqual(['The input timed out.']);
    expect([plant.plc.connected, settings.saved.steps]).toEqual([true, 8192n]);
  });

  it('turns a shaft, and replaces an encoder with a boxed one of its kind', async () => {
    const plant = await openPlant();
    const old = plant.encoder('spindle');
    const before = old.position;
    await plant.control('spindle', { kind: 'turn-by', turns: 0.5 });
    await plant.control('spindle', { kind: 'jump', steps: 3 });
    expect(old.position - before).toBe(2n ** 19n + 3n);
    await plant.control('spindle', { kind: 'replace' });
    const fresh = plant.encoder('spindle');
    expect([old.powered, fresh.address, fresh.firmware.disc.range]).toEqual([false, '0.0.0.0', 2n ** 32n]);
    expect(fresh.mac).not.toBe(old.mac);
    await expect(plant.control('plc', { kind: 'swing' })).rejects.toThrow('no such control');
  });
});
