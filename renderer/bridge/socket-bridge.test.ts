import { once } from 'node:events';
import { parse, stringify } from 'devalue';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '@shared/shell/transport';
import { SocketBridge } from './socket-bridge';

let server, bridge, received, reachable;

beforeEach(async () => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  vi.stubGlobal('WebSocket', WebSocket);
  [received, reachable] = [[], []];
  server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  server.on('connection', (socket) =>
    socket.on('message', (data) => {
      const { id, name, input } = parse(data.toString());
      received.push(name);
      if (name === 'hang up') socket.terminate();
      else socket.send(stringify({ id, result: { ok: true, value: input } }));
    }),
  );
  await once(server, 'listening');
  bridge = new SocketBridge(`ws://127.0.0.1:${server.address().port}`, (state) => reachable.push(state));
});

afterEach(async () => {
  // The bridge's next attempt must land on the fake clock, where it is dropped.
  await bridge.request('hang up');
  server.close();
  vi.useRealTimers();
});

it('holds a request until the socket is open', async () => {
  expect(await bridge.request('echo', 2n ** 63n)).toEqual({ ok: true, value: 2n ** 63n });
});

it('reconnects, and never sends again a request whose answer was lost', async () => {
  const unreachable = { ok: false, problem: { code: 'workbench-unreachable' } };
  expect(await bridge.request('hang up')).toMatchObject(unreachable);
  expect(await bridge.request('meanwhile')).toMatchObject(unreachable);
  vi.runOnlyPendingTimers();
  expect(await bridge.request('echo', 1)).toEqual({ ok: true, value: 1 });
  expect(received).toEqual(['hang up', 'echo']);
  expect(reachable).toEqual([true, false, true]);
});

it('refuses what the server would hang up on', async () => {
  const result = await bridge.request('echo', new Uint8Array(MAX_MESSAGE_BYTES * 0.75));
  expect(result).toMatchObject({ ok: false, problem: { code: 'too-large' } });
});
