// A PC that stalls past a timeout still takes the replies that came meanwhile.
import dgram from 'node:dgram';
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { toHex } from '@shared/bytes';
import { getAttribute } from '@shared/cip/channel';
import { NetworkAccess } from '@shared/devicenet/network-access';
import { waitForReplies } from '@shared/timing';
import { realNetwork } from '../links/real-network';
import { EnipSession } from './enip/session';
import { replyTo, scriptedDevice } from './enip/testing/scripted-device';

const stall = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
/** From here Node goes on to its timers, and only then to its sockets. */
const beforeTimers = () => new Promise((resolve) => setImmediate(resolve));

/** Gives a function that sends a datagram to `listener` at once, where it waits to be read. */
async function datagramsTo(listener) {
  const socket = dgram.createSocket('udp4').on('message', listener);
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const sender = await realNetwork.bind({ address: '127.0.0.1', port: 0 });
  onTestFinished(() => sender.close());
  return (bytes) => sender.send(bytes, socket.address());
}

it('takes the reply to a request', async () => {
  const { target } = await scriptedDevice((request, socket) => {
    socket.write(replyTo(request, '8e0000002a'));
    stall(550);
  });
  const session = new EnipSession(realNetwork, target, { timeoutMs: 500 });
  onTestFinished(() => session.close());
  expect(toHex(await getAttribute(session, { classId: 0x23, instance: 1, attribute: 10 }))).toBe('2a');
});

it('takes a connection that was accepted', async () => {
  const { target } = await scriptedDevice(() => undefined);
  await beforeTimers();
  const connecting = realNetwork.connect(target, 100);
  process.nextTick(stall, 150);
  const stream = await connecting;
  stream.abort();
  expect(stream.remote).toEqual(target);
});

it('takes the replies to a scan', async () => {
  const heard = [];
  const send = await datagramsTo((bytes) => heard.push(toHex(bytes)));
  await beforeTimers();
  const waiting = waitForReplies(100);
  send(Uint8Array.of(7));
  stall(150);
  await waiting;
  expect(heard).toEqual(['07']);
});

it('hears that its MAC ID is taken before it goes online', async () => {
  const listener = { send: vi.fn(), online: vi.fn(), duplicate: vi.fn() };
  const access = new NetworkAccess(62, { vendorId: 1, serial: 1 }, listener);
  const send = await datagramsTo((data) => access.receive({ id: 0x5f7, data }));
  await beforeTimers();
  access.start(1);
  send(Uint8Array.of(0x80, 2, 0, 9, 0, 0, 0));
  stall(1100);
  await vi.waitUntil(() => access.state === 'duplicate');
  expect(listener.online).not.toHaveBeenCalled();
});
