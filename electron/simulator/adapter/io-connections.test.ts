import { ByteReader } from '@shared/bytes';
import { encodeSockaddr } from '@shared/enip/common-packet';
import { describe, expect, it, vi } from 'vitest';
import { startOcd } from '../encoders/ocd';
import { bench, pass } from '../testing/bench';

const OWNER = '20 04 24 6A 2C 69 2C 01';
const INPUT_ONLY = '20 04 24 6A 2C 64 2C 01';
const LISTEN_ONLY = '20 04 24 6A 2C 65 2C 01';
const keyed = (key) => `34 04 ${key} ${OWNER}`;

describe('I/O connections', () => {
  it('makes up for a stall, each packet with the position of its deadline, across the wrap', async () => {
    const { device, open } = await bench(startOcd, { rpm: 7500 / 16, firstSequence: 2 ** 32 - 2 });
    const connection = await open(INPUT_ONLY, { input: 4, output: 0, transport: 0, rpiMs: 1 });
    const stalled = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 4);
    device.shaft.turnAt(0);
    await pass(1);
    stalled.mockRestore();
    expect(
      connection.received().map(({ sequence, payload }) => [sequence, new ByteReader(payload).u32()]),
    ).toEqual([
      [2 ** 32 - 2, 64],
      [2 ** 32 - 1, 128],
      [0, 192],
      [1, 256],
    ]);
  });

  it('sends to the port in the Sockaddr Info', async () => {
    const { pc, open } = await bench(startOcd);
    const heard = vi.fn();
    (await pc.bind({ address: '0.0.0.0', port: 5555 })).onMessage(heard);
    const items = [{ type: 0x8001, data: encodeSockaddr({ address: '0.0.0.0', port: 5555 }) }];
    const connection = await open(INPUT_ONLY, { input: 6, items });
    await pass(30);
    expect([heard.mock.calls.length, connection.received().length]).toEqual([3, 0]);
  });

  it('shares a multicast, and drops listeners with the last other connection', async () => {
    const { device, open } = await bench(startOcd);
    const multicast = { input: 6, type: 'multicast' };
    expect(await open(LISTEN_ONLY, multicast)).toEqual({ refusal: 0x0119 });
    const owner = await open(OWNER, multicast);
    expect(await open(LISTEN_ONLY, { ...multicast, rpiMs: 20 })).toEqual({ refusal: 0x0801 });
    const listener = await open(LISTEN_ONLY, multicast);
    expect(listener.group).toEqual({ address: '239.192.32.96', port: 2222 });
    await pass(50);
    expect(listener.received()).toHaveLength(5);
    await owner.close();
    expect(device.ioConnections).toEqual([]);
    expect(await listener.close()).toBe('0x01 / 0x0107');
  });

  it('times out without heartbeats, and shows it in the status word', async () => {
    const { device, open, send } = await bench(startOcd);
    const connection = await open(OWNER, { input: 6, output: 6 });
    for (let beat = 0; beat < 3; beat++) {
      connection.heartbeat();
      await pass(380);
    }
    expect(device.ioConnections).toHaveLength(1);
    await pass(100);
    expect(device.ioConnections).toHaveLength(0);
    expect(await send(0x0e, [1, 1, 5])).toBe('2400');
  });

  it.each([
    ['the right key', keyed('6201 0000 0d0c 01 07'), {}, undefined],
    ['a compatible key', keyed('6201 0000 0d0c 81 02'), {}, undefined],
    ['another product', keyed('6201 0000 0c0c 01 07'), {}, 0x0114],
    ['another device type', keyed('6201 2200 0d0c 01 07'), {}, 0x0115],
    ['another revision', keyed('6201 0000 0d0c 02 07'), {}, 0x0116],
    ['a wrong configuration instance', '20 04 24 01 2C 69 2C 01', {}, 0x0129],
    ['a wrong output point', '20 04 24 6A 2C 70 2C 01', {}, 0x012a],
    ['a wrong input point', '20 04 24 6A 2C 69 2C 02', {}, 0x012b],
    ['short configuration data', `${OWNER} 80 01 00 01`, {}, 0x0126],
    ['another class', '20 05 24 6A 2C 69 2C 01', {}, 0x0315],
    ['a heartbeat with a header', INPUT_ONLY, { output: 6 }, 0x0127],
    ['an input without the count', OWNER, { input: 4 }, 0x0128],
    ['half a millisecond', OWNER, { rpiMs: 0.5 }, 0x0111],
    ['change of state', OWNER, { transport: 0x11 }, 0x0103],
  ])('answers %s', async (_, path, options, refusal) => {
    const { open } = await bench(startOcd);
    expect((await open(path, { input: 6, ...options })).refusal).toBe(refusal);
  });
});
