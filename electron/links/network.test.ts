import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { MemoryLan } from './memory-network';
import { realNetwork } from './real-network';

const MASK = '255.255.255.0';
const host = (lan, address) => lan.attach('eth0', '02:00:00:00:00:01', [{ address, mask: MASK }]);
const closing = (thing) => (onTestFinished(() => thing.close()), thing);
const code = (expected) => ({ problem: { code: expected } });

function collect(socket) {
  const heard = [];
  socket.onMessage((bytes, from) =>
    heard.push({ bytes: [...bytes], address: from.address, port: from.port }),
  );
  return heard;
}

describe.each([
  ['the real network', '127.0.0.1', () => [realNetwork, realNetwork]],
  [
    'the in-memory network',
    '10.0.0.2',
    (lan = new MemoryLan()) => [host(lan, '10.0.0.1'), host(lan, '10.0.0.2')],
  ],
])('%s', (_, address, machines) => {
  it('carries a stream in order, and what was written before the close', async () => {
    const [client, server] = machines();
    const received = [];
    const ended = vi.fn();
    const listening = closing(
      await server.listen({ address, port: 0 }, (stream) => {
        stream.onData((bytes) => received.push(...bytes));
        stream.onClose(ended);
      }),
    );
    const stream = await client.connect(listening.local, 5000);
    stream.write(Uint8Array.of(1, 2));
    stream.write(Uint8Array.of(3));
    stream.close();
    await vi.waitUntil(() => ended.mock.calls.length === 1, 5000);
    expect(received).toEqual([1, 2, 3]);
  });

  it('ends its streams with the server, and then refuses', async () => {
    const [client, server] = machines();
    const accepted = vi.fn();
    const listening = await server.listen({ address, port: 0 }, accepted);
    const stream = await client.connect(listening.local, 5000);
    const ended = new Promise((resolve) => stream.onClose(resolve));
    await vi.waitUntil(() => accepted.mock.calls.length === 1, 5000);
    await listening.close();
    await ended;
    await expect(client.connect(listening.local, 5000)).rejects.toMatchObject(code('connection-refused'));
  });

  it('carries a datagram with its source', async () => {
    const [, server] = machines();
    const [sender, receiver] = [
      closing(await server.bind({ address, port: 0 })),
      closing(await server.bind({ address, port: 0 })),
    ];
    const heard = collect(receiver);
    sender.send(Uint8Array.of(7), receiver.local);
    await vi.waitFor(() => expect(heard).toEqual([{ bytes: [7], ...sender.local }]), 5000);
  });

  it('names a busy port and a foreign address', async () => {
    const [, server] = machines();
    const { local } = closing(await server.bind({ address, port: 0 }));
    await expect(server.bind(local)).rejects.toMatchObject(code('port-in-use'));
    await expect(server.bind({ address: '203.0.113.9', port: 0 })).rejects.toMatchObject(
      code('no-such-adapter'),
    );
  });
});

it('lets a host in another subnet hear a broadcast, but not answer it', async () => {
  const lan = new MemoryLan();
  const [pc, stranger] = [host(lan, '10.0.0.1'), host(lan, '10.9.9.9')];
  const asking = await pc.bind({ address: '10.0.0.1', port: 0, broadcast: true });
  const listening = await stranger.bind({ address: '0.0.0.0', port: 9 });
  const heard = collect(listening);
  asking.send(Uint8Array.of(1), { address: '255.255.255.255', port: 9 });
  await vi.waitUntil(() => heard.length === 1);
  const failed = vi.fn();
  listening.send(Uint8Array.of(2), asking.local, failed);
  expect(failed.mock.calls).toMatchObject([[code('unreachable')]]);
});
