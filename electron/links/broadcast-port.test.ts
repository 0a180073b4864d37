import { describe, expect, it, vi } from 'vitest';
import { openBroadcastPort } from './broadcast-port';
import { socketFailure } from './socket-failure';

const ADAPTER = { address: '192.168.0.10', mask: '255.255.255.0' };

/** Sockets as the documentation of macOS describes them, which no in-memory network copies. */
function macOs() {
  const sockets = [];
  const sent = [];
  const bind = async (local) => {
    if (local.address !== '0.0.0.0' && local.port === 67) throw socketFailure('EACCES', local);
    const send = (_, to, onError) =>
      to.address === '255.255.255.255'
        ? onError(socketFailure('ENETUNREACH', to))
        : sent.push([local.address, to]);
    const socket = { send, onMessage: (listener) => (socket.receive = listener) };
    sockets.push(socket);
    return socket;
  };
  return { sockets, sent, network: { adapters: () => [ADAPTER], bind } };
}

describe('a broadcast port', () => {
  it("falls back to a free port and to the subnet's broadcast, still by its own adapter", async () => {
    const { network, sent } = macOs();
    const port = await openBroadcastPort(network, ADAPTER.address, 67);
    port.send(Uint8Array.of(1), { address: '255.255.255.255', port: 68 });
    expect(sent).toEqual([[ADAPTER.address, { address: '192.168.0.255', port: 68 }]]);
  });

  it('passes on once a broadcast that both sockets heard, as on Windows, and every repetition', async () => {
    const { network, sockets } = macOs();
    const heard = vi.fn();
    vi.spyOn(performance, 'now').mockReturnValue(0);
    (await openBroadcastPort(network, ADAPTER.address, 67)).onMessage(heard);
    for (const socket of [...sockets, ...sockets]) socket.receive(Uint8Array.of(1), ADAPTER);
    vi.restoreAllMocks();
    expect(heard).toHaveBeenCalledTimes(2);
  });
});
