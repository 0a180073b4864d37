import { toHex } from '@shared/bytes';
import { describe, expect, it } from 'vitest';
import { bench, pass } from '../testing/bench';
import { startOcd } from './ocd';

const MANUAL_PATH = '20 04 24 6A 2C 69 2C 01 80 06 00 01 00100000 00200000 041F';
const inputOnly = (data = '') => `20 04 24 6A 2C 64 2C 01 ${data && `80 06 ${data}`}`;

describe('the simulated OCD', () => {
  it('has the identity of a 13+12 bit encoder, marked as simulated', async () => {
    const { send, set } = await bench(startOcd, { serial: 0x01020304 });
    const name = toHex(new TextEncoder().encode('OCD-ENCODER (simulated)'));
    expect(await send(0x01, [1, 1])).toBe(`620100000d0c010734000403020117${name}`);
    await set(0x64, 'DINT', 0x22);
    expect(await send(0x0e, [1, 1, 2])).toBe('2200');
  });

  it('lists the attributes of section 2.2.2, and answers each', async () => {
    const { send } = await bench(startOcd, { turns: 1.5 });
    const values = {
      0x01: '12',
      0x02: '01020a0b0c0e1011131819292a2b33646566',
      0x0a: '00300000',
      0x0b: '0200',
      0x0c: '00',
      0x0e: '01',
      0x10: '00200000',
      0x11: '00000002',
      0x13: '00000000',
      0x18: '00000000',
      0x19: '041f',
      0x29: '02',
      0x2a: '00200000',
      0x2b: '0010',
      0x33: '00000000',
      0x64: '00000000',
      0x65: '02000000',
      0x66: '00000000',
    };
    for (const [id, hex] of Object.entries(values)) expect(await send(0x0e, [0x23, 1, Number(id)])).toBe(hex);
  });

  it.each([
    ['a missing class', 0x0e, [0x77, 1, 1], '', '0x05'],
    ['a missing instance', 0x0e, [0x23, 2, 0x0a], '', '0x05'],
    ['a missing attribute', 0x0e, [0x23, 1, 0x03], '', '0x14'],
    ['Get_Attributes_All', 0x01, [0x23, 1], '', '0x08'],
    ['Multiple Service', 0x0a, [0x02, 1], '0000', '0x08'],
    ['Save on instance 1', 0x16, [0x23, 1], '', '0x08'],
    ['a write to the position', 0x10, [0x23, 1, 0x0a], '00000000', '0x0E'],
    ['too little data', 0x10, [0x23, 1, 0x10], '0008', '0x13'],
    ['too much data', 0x10, [0x23, 1, 0x0c], '0100', '0x15'],
    ['no steps', 0x10, [0x23, 1, 0x10], '00000000', '0x09'],
    ['a range beyond the disc', 0x10, [0x23, 1, 0x11], '01000002', '0x09'],
    ['a preset at the range', 0x10, [0x23, 1, 0x13], '00000002', '0x09'],
    ["the AI25's velocity format", 0x10, [0x23, 1, 0x19], '0008', '0x09'],
  ])('refuses %s', async (_, service, path, data, status) => {
    const { send } = await bench(startOcd);
    expect(await send(service, path, data)).toBe(status);
  });

  it('scales, cuts the range to the full travel, and presets by an offset', async () => {
    const { device, get, set } = await bench(startOcd, { turns: 10.25 });
    await set(0x10, 'UDINT', 2048);
    expect(await get(0x11, 'UDINT')).toBe(8_388_608n);
    expect(await get(0x0a, 'DINT')).toBe(20_992n);
    await set(0x13, 'DINT', 500);
    expect(await get(0x33, 'DINT')).toBe(-20_492n);
    device.shaft.turnBy(-1);
    expect(await get(0x0a, 'DINT')).toBe(8_387_060n);
    expect(device.writes.map(({ path }) => path.attribute)).toEqual([0x10, 0x13]);
  });

  it.each([
    [0x1f04, -81_920n],
    [0x1f05, -82n],
    [0x1f06, 0n],
    [0x1f07, -4_915_200n],
    [0x1f0f, -600n],
  ])('gives the velocity in format %d, signed by the direction', async (format, velocity) => {
    const { get, set } = await bench(startOcd, { rpm: 600 });
    await set(0x0c, 'BOOL', 1);
    await set(0x19, 'ENGUNIT', format);
    expect(await get(0x18, 'DINT')).toBe(velocity);
  });

  it('reboots on Reset, and keeps only what was saved', async () => {
    const { device, get, set, send, restarted } = await bench(startOcd, { turns: 3 });
    await set(0x10, 'UDINT', 2048);
    await set(0x13, 'DINT', 500);
    await send(0x16, [0x23, 0]);
    await set(0x13, 'DINT', 7);
    expect(await send(0x05, [0x23, 1])).toBe('');
    await pass(1000);
    expect(device.address).toBe('0.0.0.0');
    await restarted(false);
    expect([await get(0x10, 'UDINT'), await get(0x0a, 'DINT')]).toEqual([2048n, 500n]);
  });

  it('restores one attribute on instance 1, and all on instance 0', async () => {
    const { get, set, send } = await bench(startOcd);
    await set(0x0c, 'BOOL', 1);
    await set(0x66, 'DINT', 2);
    await send(0x15, [0x23, 1, 0x0c]);
    expect([await get(0x0c, 'BOOL'), await get(0x66, 'DINT')]).toEqual([0n, 2n]);
    await send(0x15, [0x23, 0]);
    expect(await get(0x66, 'DINT')).toBe(0n);
  });

  it("opens the manual's connection path, whose configuration overwrites the saved values", async () => {
    const { device, open, send } = await bench(startOcd, { turns: 2.5 });
    const connection = await open(MANUAL_PATH, { input: 6 });
    await pass(10);
    expect(toHex(connection.received()[0].payload)).toBe('010000080000');
    expect(device.firmware.settings.saved).toMatchObject({ steps: 4096n, range: 8192n });
    expect(await send(0x0e, [1, 1, 5])).toBe('6500');
  });

  it('takes zero in configuration data as the default, and too much as the maximum', async () => {
    const { open, send } = await bench(startOcd);
    await open('20 04 24 07 2C 69 2C 01 80 06 01 01 00000000 ffffffff 0000', { input: 6 });
    expect(await send(0x0e, [4, 0x6a, 3])).toBe('01010020000000000002041f');
  });

  it('takes one owner, and input only with its own configuration or none', async () => {
    const { open } = await bench(startOcd);
    await open(MANUAL_PATH, { input: 6 });
    expect(await open(MANUAL_PATH, { input: 6 })).toEqual({ refusal: 0x0106 });
    expect(await open(inputOnly('00 01 00200000 00200000 041F'), { input: 6 })).toEqual({ refusal: 0x0106 });
    expect(await open(inputOnly('00 01 00100000 00200000 041F'), { input: 6 })).not.toHaveProperty('refusal');
    expect(await open(inputOnly(), { input: 6 })).not.toHaveProperty('refusal');
  });
});
