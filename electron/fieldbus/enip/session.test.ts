import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { toHex } from '@shared/bytes';
import { parseRoute } from '@shared/cip/address';
import { getAttribute } from '@shared/cip/channel';
import { sleep } from '@shared/timing';
import { realNetwork } from '../../links/real-network';
import { pass, testLan } from '../../simulator/testing/bench';
import { startAi25 } from '../../simulator/encoders/ai25';
import { PacedChannel } from '../paced-channel';
import { identify, readAttributes } from '../reading';
import { ConnectedChannel } from './connected-channel';
import { RoutedChannel } from './routed-channel';
import { EnipSession } from './session';
import { cipOf, replyTo, scriptedDevice } from './testing/scripted-device';

const attribute = (number) => ({ classId: 0x23, instance: 1, attribute: number });
const read = async (channel, number) => toHex(await getAttribute(channel, attribute(number)));
/** Answers a read with the number of the attribute. */
const echo = (request) => replyTo(request, `8e000000${cipOf(request).slice(-2)}`);
const code = (expected) => ({ problem: { code: expected } });

async function sessionWith(script, options = { timeoutMs: 10_000 }) {
  const device = await scriptedDevice(script);
  const session = new EnipSession(realNetwork, device.target, options);
  onTestFinished(() => session.close());
  return { ...device, session };
}

describe('TCP', () => {
  it('writes a request in one piece, bare, with 8-bit segments', async () => {
    const { session, frames } = await sessionWith((request, socket) => socket.write(echo(request)));
    await read(session, 10);
    expect(frames[1].toString('hex')).toMatch(
      /^6f001800010000000{8}.{16}0{8}0{12}020000000000b20008000e0320232401300a$/,
    );
  });

  it('reads a reply that comes byte by byte', async () => {
    const { session } = await sessionWith(async (request, socket) => {
      for (const byte of echo(request)) await sleep(1).then(() => socket.write(Buffer.of(byte)));
    });
    expect(await read(session, 10)).toBe('0a');
  });

  it('pairs replies that come joined and in another order by their sender context', async () => {
    const held = [];
    const { session, frames } = await sessionWith(
      (request, socket) =>
        held.push(request) === 2 && socket.write(Buffer.concat(held.toReversed().map(echo))),
      { timeoutMs: 10_000, window: 2 },
    );
    const first = read(session, 1);
    await vi.waitUntil(() => frames.length === 2, 5000);
    expect(await Promise.all([first, read(session, 2)])).toEqual(['01', '02']);
  });

  it('drops a repeated reply', async () => {
    let last;
    const { session } = await sessionWith((request, socket) => {
      socket.write(Buffer.concat([last ?? Buffer.of(), (last = echo(request))]));
    });
    expect(await Promise.all([1, 2, 3].map((number) => read(session, number)))).toEqual(['01', '02', '03']);
  });

  it('never takes the late reply to a request that timed out, and never sends that request again', async () => {
    let late;
    const { session, requests } = await sessionWith(
      (request, socket) =>
        late ? socket.write(Buffer.concat([late, echo(request)])) : (late = echo(request)),
      { timeoutMs: 1000 },
    );
    const [timedOut, queued] = await Promise.allSettled([read(session, 1), read(session, 3)]);
    expect([timedOut.reason, queued.reason]).toMatchObject([code('timeout'), code('not-sent')]);
    expect(await read(session, 2)).toBe('02');
    expect(requests()).toEqual(['0e03202324013001', '0e03202324013002']);
  });

  it('reconnects, but sends nothing that was meant for the old connection', async () => {
    const { session, requests } = await sessionWith((request, socket) =>
      cipOf(request).endsWith('02') ? socket.destroy() : socket.write(echo(request)),
    );
    await read(session, 1);
    const { generation } = session;
    await expect(read(session, 2)).rejects.toMatchObject(code('connection-lost'));
    expect(await read(session, 3)).toBe('03');
    await expect(session.request(0x10, attribute(4), Uint8Array.of(1), { generation })).rejects.toMatchObject(
      code('not-sent'),
    );
    expect(requests()).toHaveLength(3);
  });

  it('registers anew when the device has forgotten the session', async () => {
    const { session } = await sessionWith((request, socket) =>
      socket.write(request[4] === 1 ? replyTo(request, '', 0x64) : echo(request)),
    );
    await expect(read(session, 1)).rejects.toMatchObject(code('not-sent'));
    expect(await read(session, 1)).toBe('01');
  });

  it('sends no waiting request into a session that the device has forgotten', async () => {
    const { session, requests } = await sessionWith((request, socket) =>
      socket.write(replyTo(request, '', 0x64)),
    );
    const results = await Promise.allSettled([read(session, 1), read(session, 2)]);
    expect(results.map(({ reason }) => reason)).toMatchObject([code('not-sent'), code('not-sent')]);
    expect(requests()).toEqual(['0e03202324013001']);
  });

  it('keeps an idle session alive, and expects no reply to UnRegisterSession', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const { session, frames } = await sessionWith((request, socket) => socket.write(echo(request)));
    await read(session, 1);
    vi.advanceTimersByTime(30_000);
    while (frames.length < 3) await sleep(5);
    await session.close();
    while (frames.length < 4) await sleep(5);
    expect(frames.map((frame) => frame[0])).toEqual([0x65, 0x6f, 0x00, 0x66]);
  });

  it('says so when another protocol answers', async () => {
    const { session } = await sessionWith((_, socket) => socket.write('HTTP/1.1 400 Bad Request\r\n\r\n'));
    await expect(read(session, 1)).rejects.toMatchObject(code('not-enip'));
  });
});

describe('messages', () => {
  it('reads the identity attribute by attribute where Get_Attributes_All is missing', async () => {
    const data = {
      '01': '6201',
      '02': '0000',
      '03': '0d0c',
      '04': '0107',
      '05': '3000',
      '06': '07000000',
      '07': '0141',
    };
    const { session, requests } = await sessionWith((request, socket) => {
      const value = data[cipOf(request).slice(-2)];
      socket.write(
        replyTo(
          request,
          cipOf(request).startsWith('01') ? '81000800' : value ? `8e000000${value}` : '8e001400',
        ),
      );
    });
    expect(await identify(session)).toMatchObject({
      vendorId: 354,
      serial: 7,
      productName: 'A',
      state: undefined,
    });
    await identify(session);
    expect(requests().filter((request) => request.startsWith('01'))).toHaveLength(1);
  });

  it('reads one by one where Multiple Service is missing, and fails only the unsupported attribute', async () => {
    const { session } = await sessionWith((request, socket) => {
      const cip = cipOf(request);
      socket.write(
        cip.startsWith('0a')
          ? replyTo(request, '8a000800')
          : cip.endsWith('02')
            ? replyTo(request, '8e001400')
            : echo(request),
      );
    });
    const replies = await readAttributes(session, [1, 2, 3].map(attribute));
    expect(replies.map(({ status, data }) => [status, toHex(data)])).toEqual([
      [0, '01'],
      [0x14, ''],
      [0, '03'],
    ]);
  });

  it('reads in one Multiple Service Packet where the device has it', async () => {
    const { session, requests } = await sessionWith((request, socket) =>
      socket.write(replyTo(request, '8a001e00020006000b008e000000018e001400')),
    );
    expect((await readAttributes(session, [1, 2].map(attribute))).map(({ status }) => status)).toEqual([
      0, 0x14,
    ]);
    expect(requests()).toHaveLength(1);
  });

  it("tells a bridge's silence from the device's refusal", async () => {
    const { session, requests } = await sessionWith((request, socket) =>
      socket.write(replyTo(request, cipOf(request).endsWith('05') ? '8e001400' : 'd20001010402')),
    );
    await expect(read(new RoutedChannel(session, parseRoute('1,3,2,5')), 10)).rejects.toMatchObject({
      problem: { kind: 'refused', status: 0x14 },
    });
    await expect(read(new RoutedChannel(session, parseRoute('1,3,2,6')), 10)).rejects.toMatchObject({
      problem: { kind: 'no-answer', extendedStatus: [0x0204] },
    });
    expect(requests()[0]).toBe('5202200624010a0308000e0320232401300a020001030205');
  });
});

describe('against a simulated AI25', () => {
  async function ai25() {
    const { lan, pc } = testLan();
    const encoder = await startAi25({ on: lan, address: '192.168.0.22' });
    const session = new EnipSession(pc, { address: encoder.address, port: 44818 });
    onTestFinished(() => session.close().then(() => encoder.close()));
    return { encoder, session };
  }

  it('opens one class 3 connection, closes it when idle, and opens it again', async () => {
    const { encoder, session } = await ai25();
    const channel = new ConnectedChannel(session);
    expect(await Promise.all([read(channel, 42), read(channel, 43)])).toEqual(['00200000', '0010']);
    expect(encoder.explicitConnections).toBe(1);
    await pass(20_100);
    expect(encoder.explicitConnections).toBe(0);
    expect(await read(channel, 43)).toBe('0010');
    await channel.close();
    expect(encoder.explicitConnections).toBe(0);
  });

  it('repeats a read no faster than the family allows, and holds no other back', async () => {
    const { encoder, session } = await ai25();
    const channel = Object.assign(new PacedChannel(session), { repeatMs: 300 });
    const seen = [];
    encoder.exchanges.listen(({ path, atMs }) => seen.push([path.attribute, atMs]));
    const reads = Promise.all([42, 42, 43].map((number) => read(channel, number)));
    await pass(400);
    await reads;
    expect(seen.map(([number]) => number)).toEqual([42, 43, 42]);
    expect(seen[2][1] - seen[0][1]).toBeGreaterThanOrEqual(300);
  });
});
