import { describe, expect, it, vi } from 'vitest';
import { bench } from '../testing/bench';
import { startAi25 } from './ai25';

const WIDE = { resolution: { stepsPerTurn: 2 ** 20, turns: 4096 } };
const path = (data = '') => `20 04 24 6E 2C C6 2C 64 ${data && `80 07 ${data}`}`;
const HALF_STEPS = '00 01 00100000 00000001 041F 00 01';

describe('the simulated AI25', () => {
  it('keeps a scaled and an unscaled position, each with its own preset', async () => {
    const { get, set } = await bench(startAi25, { turns: 2 });
    await set(16, 'UDINT', 1000);
    await set(119, 'DINT', 500);
    expect([await get(117, 'UDINT'), await get(118, 'DINT'), await get(3, 'UDINT')]).toEqual([
      500n,
      -1500n,
      16_384n,
    ]);
    await set(19, 'DINT', 7);
    expect([await get(117, 'UDINT'), await get(3, 'UDINT')]).toEqual([500n, 7n]);
    await set(14, 'BOOL', 0);
    expect([await get(117, 'UDINT'), await get(108, 'LINT')]).toEqual([7n, -16_377n]);
  });

  it('holds the range of 20+12 bits in attribute 103 only', async () => {
    const { get, set } = await bench(startAi25, WIDE);
    expect([await get(103, 'ULINT'), await get(17, 'UDINT')]).toEqual([2n ** 32n, 0n]);
    expect(await set(17, 'UDINT', 0)).toBe('0x09');
    await set(109, 'LINT', 2 ** 32 - 1);
    expect(await get(101, 'ULINT')).toBe(2n ** 32n - 1n);
  });

  it('stores a preset at once, and other values only on Save or Store_Attribute_Single', async () => {
    const { get, set, send, restarted } = await bench(startAi25, { turns: 2 });
    await set(119, 'DINT', 500);
    await set(25, 'ENGUNIT', 0x0800);
    await set(28, 'DINT', 99);
    await send(0x66, [0x23, 1, 28]);
    await restarted();
    expect([await get(117, 'UDINT'), await get(25, 'ENGUNIT'), await get(28, 'DINT')]).toEqual([
      500n,
      0x1f04n,
      99n,
    ]);
  });

  it('returns to factory defaults on Reset, without a reboot', async () => {
    const { get, set, send } = await bench(startAi25);
    await set(12, 'BOOL', 1);
    await send(0x16, [0x23, 0]);
    await send(0x05, [0x23, 1]);
    await send(0x15, [0x23, 1]);
    expect(await get(12, 'BOOL')).toBe(0n);
  });

  it.each([
    [0x1f05, 82n],
    [0x0800, 819n],
    [0x0801, 8192n],
    [0x1f04, 81_920n],
    [0x1f0e, 10n],
    [0x1f0f, 600n],
  ])('gives the velocity in format %d', async (format, velocity) => {
    const { get, set } = await bench(startAi25, { rpm: 600 });
    await set(25, 'ENGUNIT', format);
    expect(await get(24, 'DINT')).toBe(velocity);
  });

  it('warns by table 23, and flags it in the assemblies', async () => {
    const { device, get, set, send } = await bench(startAi25, { rpm: 60, turns: 1 });
    await set(28, 'DINT', 8191);
    await set(105, 'LINT', 100);
    expect([await get(47, 'WORD'), await get(21, 'BYTE'), await get(49, 'BOOL')]).toEqual([0x0480n, 3n, 1n]);
    device.fault = 'major';
    expect(await get(44, 'WORD')).toBe(0x1000n);
    expect(await send(0x0e, [4, 107, 3])).toBe('0020000000000000' + '00200000' + '00000000' + '03');
  });

  it('has the assemblies of tables 4 to 14', async () => {
    const { send } = await bench(startAi25);
    const sizes = { 1: 4, 100: 4, 101: 5, 102: 9, 103: 13, 104: 8, 105: 9, 106: 13, 107: 17, 110: 14 };
    for (const [instance, size] of Object.entries(sizes)) {
      expect(await send(0x0e, [4, Number(instance), 3])).toHaveLength(size * 2);
    }
  });

  it('counts its operating time in tenths of an hour', async () => {
    const { get } = await bench(startAi25);
    vi.advanceTimersByTime(3_600_000);
    expect(await get(50, 'UDINT')).toBe(10n);
  });

  it('takes configuration data unless attribute 113 is 1', async () => {
    const { get, set, open } = await bench(startAi25);
    await set(113, 'USINT', 1);
    await (await open(path(HALF_STEPS), { input: 6 })).close();
    expect(await get(16, 'UDINT')).toBe(8192n);
    await set(113, 'USINT', 0);
    expect(await open(path('00 01 00000000 00000001 041F 00 01'), { input: 6 })).toEqual({ refusal: 0x0118 });
    await open(path(HALF_STEPS), { input: 6 });
    expect(await get(16, 'UDINT')).toBe(4096n);
    expect(await open(path('01 01 00100000 00000001 041F 00 01'), { input: 6 })).toEqual({ refusal: 0x0106 });
  });

  it('takes 1 ms only from a single connection, and five connections in all', async () => {
    const { open } = await bench(startAi25);
    const fast = await open(path(), { input: 6, rpiMs: 1 });
    expect(await open(path(), { input: 6 })).toEqual({ refusal: 0x0111 });
    await fast.close();
    for (let n = 0; n < 5; n++)
      expect(await open(path(), { input: 6, rpiMs: 2 })).not.toHaveProperty('refusal');
    expect(await open(path(), { input: 6 })).toEqual({ refusal: 0x0113 });
  });

  it('takes six explicit connections', async () => {
    const { device, open } = await bench(startAi25);
    const explicit = () => open('20 02 24 01', { input: 500, output: 500, transport: 0xa3 });
    for (let n = 0; n < 6; n++) await explicit();
    expect(device.explicitConnections).toBe(6);
    expect(await explicit()).toEqual({ refusal: 0x0113 });
  });
});
