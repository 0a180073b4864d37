import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { parse, stringify } from 'devalue';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { WebSocket } from 'ws';
import { MAX_MESSAGE_BYTES } from '@shared/shell/transport';
import { Signal } from '@shared/timing';
import { createBrowserHost } from './browser-host';
import { servePage } from './server';

let root, server, url, host, events, request;

beforeEach(async () => {
  root = mkdtempSync(path.join(os.tmpdir(), 'serve-'));
  const folder = path.join(root, 'renderer');
  mkdirSync(path.join(folder, 'assets'), { recursive: true });
  writeFileSync(path.join(folder, 'index.html'), 'the page');
  writeFileSync(path.join(folder, 'assets/index-a1.js'), 'the script');
  writeFileSync(path.join(root, 'private.js'), 'not for the page');
  events = new Signal();
  request = vi.fn(async (name, input) => ({ ok: true, value: name === 'function' ? () => 1 : input }));
  host = createBrowserHost(vi.fn());
  const bridge = host.extend({ request, onEvent: (listener) => events.listen(listener) });
  server = await servePage({ port: 0, folder, bridge, log: host.log });
  url = new URL(server.url);
});

afterEach(async () => {
  await server.close();
  rmSync(root, { recursive: true });
});

/** Unlike `fetch`, this sends the path and the headers exactly as given. */
async function get(target, headers = {}, method = 'GET') {
  const sent = http.request({ host: url.hostname, port: url.port, path: target, headers, method }).end();
  const [response] = await once(sent, 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    text: (await response.toArray()).join(''),
  };
}

async function connect(search = url.search, headers = {}) {
  const socket = new WebSocket(`ws://${url.host}/api${search}`, { headers });
  const heard = [];
  socket.on('message', (data) => heard.push(parse(data.toString())));
  await once(socket, 'open');
  return { socket, heard };
}

describe('the page', () => {
  it('is served on loopback, with a strict policy', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
    const page = await get(`/${url.search}`);
    expect(page).toMatchObject({ status: 200, text: 'the page' });
    expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(await get('/assets/index-a1.js')).toMatchObject({ status: 200, text: 'the script' });
  });

  it.each(['/', '/?token=', `/?token=${'0'.repeat(48)}`, `/?token=${'%C3%A9'.repeat(48)}`, '/index.html'])(
    'wants the token: %s',
    async (target) => {
      expect(await get(target)).toMatchObject({ status: 401, text: expect.stringContaining('token') });
    },
  );

  it.each([
    { Host: 'elsewhere.test' },
    { Host: '127.0.0.1.elsewhere.test' },
    { Origin: 'http://elsewhere.test' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ])('and the socket refuse %o, even with the token', async (headers) => {
    expect((await get(`/${url.search}`, headers)).status).toBe(403);
    await expect(connect(url.search, headers)).rejects.toThrow('403');
  });

  it.each([
    '/../private.js',
    '/assets/../../private.js',
    '/assets/..%2f..%2fprivate.js',
    '/assets/..\\..\\private.js',
    '/assets/../index.html',
    '/assets/%00.js',
    '/assets/',
    '//',
  ])('has no file outside its own: %s', async (target) => {
    expect((await get(target + url.search)).status).toBe(404);
  });

  it('takes no uploads', async () => {
    expect((await get(`/${url.search}`, {}, 'POST')).status).toBe(405);
  });

  it('names a port that is in use', async () => {
    await expect(servePage({ port: Number(url.port) })).rejects.toThrow(`Port ${url.port} is in use`);
  });
});

describe('the socket', () => {
  it('wants the token', async () => {
    await expect(connect('')).rejects.toThrow('401');
  });

  it('carries 64-bit values and typed arrays, both ways', async () => {
    const { socket, heard } = await connect(url.search, { Origin: url.origin });
    const input = {
      position: 2n ** 64n - 1n,
      column: new BigInt64Array([-1n]),
      bytes: Uint8Array.of(0, 255),
    };
    socket.send(stringify({ id: 7, name: 'echo', input }));
    await expect.poll(() => heard).toEqual([{ id: 7, result: { ok: true, value: input } }]);
  });

  it('carries events until it closes, starting with the state of the document', async () => {
    host.showDocument({ title: 'Line 4', unsaved: true });
    const { socket, heard } = await connect();
    events.emit({ name: 'menu', payload: 'scan' });
    await expect
      .poll(() => heard.map(({ event }) => event.payload))
      .toEqual([{ title: 'Line 4', unsaved: true }, 'scan']);
    socket.close();
    await expect.poll(() => events.heard).toBe(false);
  });

  it('answers with a failure when a result is not plain data', async () => {
    const { socket, heard } = await connect();
    socket.send(stringify({ id: 1, name: 'function', input: undefined }));
    await expect
      .poll(() => heard)
      .toMatchObject([{ id: 1, result: { ok: false, problem: { kind: 'bug' } } }]);
  });

  it.each([
    ['an oversized message', () => Buffer.alloc(MAX_MESSAGE_BYTES + 1), 1009],
    ['text that is no message', () => 'hello', 1007],
    ['a message that is no request', () => stringify({ id: 'one' }), 1007],
  ])('closes on %s, and the server lives on', async (_name, message, code) => {
    const { socket } = await connect();
    socket.send(message());
    expect((await once(socket, 'close'))[0]).toBe(code);
    expect(request).not.toHaveBeenCalled();
    expect((await get(`/${url.search}`)).status).toBe(200);
  });
});
