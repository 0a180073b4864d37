import { fromHex, toHex } from '@shared/bytes';
import { connectedItems, connectedMessage, decodeSendData, encodeSendData } from '@shared/enip/common-packet';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startAi25 } from './encoders/ai25';
import { startOcd } from './encoders/ocd';
import { ADDRESS, bench, pass, settle } from './testing/bench';

const MOVED = 'fd00a8c0 00ffffff 00000000 00000000 00000000 0000';

describe('a simulated device', () => {
  it('takes a request wrapped in Unconnected Send only with an empty route', async () => {
    const { send } = await bench(startOcd);
    expect(await send(0x52, [6, 1], '0a02 0800 0e03 2001 2401 3001 0000')).toBe('6201');
    expect(await send(0x52, [6, 1], '0a02 0800 0e03 2001 2401 3001 0100 0100')).toBe('0x01 / 0x0311');
  });

  it.each([0xa3, 0x83])('carries out a repeated class 3 message once (transport %i)', async (transport) => {
    const { device, open, session } = await bench(startOcd);
    const { toTargetId } = await open('20 02 24 01', { input: 500, output: 500, transport });
    const message = fromHex('1003 2023 2401 3013 05000000');
    const data = encodeSendData(connectedItems({ connectionId: toTargetId, sequence: 9, message }));
    await session().exchange(0x70, data);
    const reply = connectedMessage(decodeSendData((await session().exchange(0x70, data)).data));
    expect([reply.sequence, toHex(reply.message), device.writes.length]).toEqual([9, '90000000', 1]);
  });

  it('lists its services, and refuses an unknown command', async () => {
    const { session } = await bench(startOcd);
    expect(toHex((await session().exchange(0x04)).data)).toMatch(/^01000001140001002001436f6d6d/);
    expect((await session().exchange(0x50)).status).toBe(1);
  });

  it('loses the reply to a write during which the cable is pulled', async () => {
    const { device, set } = await bench(startOcd);
    device.exchanges.listen(() => device.setCable(false));
    const lost = expect(set(0x13, 'DINT', 5)).rejects.toThrow('does not answer');
    await pass(2000);
    await lost;
    expect(device.position).toBe(5n);
  });

  it('moves to a written address at once, as an OCD', async () => {
    const { device, send } = await bench(startOcd);
    expect(await send(0x10, [0xf5, 1, 5], '0100007f 00ffffff 00000000 00000000 00000000 0000')).toBe('0x09');
    expect(await send(0x10, [0xf5, 1, 5], MOVED)).toBe('');
    await settle();
    expect(device.address).toBe('192.168.0.253');
  });

  it('holds a written address until it restarts, as an AI25', async () => {
    const { device, send, restarted } = await bench(startAi25);
    await send(0x10, [0xf5, 1, 5], MOVED);
    expect([await send(0x0e, [0xf5, 1, 1]), device.address]).toEqual(['21000000', ADDRESS]);
    await send(0x05, [1, 1]);
    await restarted(false);
    expect([await send(0x0e, [0xf5, 1, 1]), device.address]).toEqual(['01000000', '192.168.0.253']);
  });

  it('takes no address while BOOTP is on, and a host name only with its pad', async () => {
    const { send } = await bench(startOcd);
    await send(0x10, [0xf5, 1, 3], '01000000');
    expect(await send(0x10, [0xf5, 1, 5], MOVED)).toBe('0x0C');
    expect(await send(0x10, [0xf5, 1, 6], '0100 41')).toBe('0x13');
    await send(0x10, [0xf5, 1, 6], '0100 4100');
    expect(await send(0x0e, [0xf5, 1, 6])).toBe('01004100');
  });

  it('forces a port to 100 Mbit/s half duplex', async () => {
    const { send } = await bench(startOcd);
    expect([await send(0x0e, [0xf6, 2, 2]), await send(0x0e, [0xf6, 3, 2])]).toEqual([
      '0f000000',
      '00000000',
    ]);
    await send(0x10, [0xf6, 2, 6], '00006400');
    expect([await send(0x0e, [0xf6, 2, 1]), await send(0x0e, [0xf6, 2, 2])]).toEqual(['6400', '11000000']);
  });

  it('reports an address conflict and a broken ring, as an AI25', async () => {
    const { lan, device, send } = await bench(startAi25);
    const rival = await startOcd({ on: lan, address: ADDRESS });
    onTestFinished(() => rival.close());
    device.ring = 'broken';
    expect(await send(0x0e, [0xf5, 1, 1])).toBe('41000000');
    expect((await send(0x0e, [0xf5, 1, 11])).slice(2, 14)).toBe(toHex(fromHex(rival.mac)));
    expect(await send(0x0e, [0x47, 1, 2])).toBe('01');
  });

  it('fuzz: answers any request', async () => {
    const { send } = await bench(startAi25);
    const services = fc.constantFrom(0x01, 0x0e, 0x10, 0x15, 0x4e, 0x52, 0x54, 0x66, 0x68);
    const path = fc.tuple(fc.constantFrom(1, 4, 6, 0x23, 0x47, 0xf5, 0xf6), fc.nat(2), fc.nat(120));
    await fc.assert(
      fc.asyncProperty(
        services,
        path,
        fc.uint8Array({ maxLength: 60, size: 'max' }),
        async (service, to, data) => {
          expect(await send(service, to, toHex(data))).toMatch(/^(0x.*|[0-9a-f]*)$/);
        },
      ),
    );
  });
});
