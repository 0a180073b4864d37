import { sameBytes } from '@shared/bytes';
import { ANY_ADDRESS, type SocketAddress } from '@shared/ipv4';
import type { DatagramSocket, Network } from './network';

/** A UDP port that hears broadcasts, and whose own broadcasts leave by one adapter only. */
export type BroadcastPort = Pick<DatagramSocket, 'send' | 'onMessage' | 'close'>;

/** Windows hands a broadcast to both sockets, within this time. */
const ECHO_MS = 50;

/**
 * It takes two sockets. Only one bound to 0.0.0.0 hears broadcasts, and it cannot tell by which adapter they
 * came. Only one bound to the adapter's address chooses the way out.
 */
export async function openBroadcastPort(
  network: Network,
  adapter: string,
  port: number,
): Promise<BroadcastPort> {
  const options = { port, reuseAddress: true, broadcast: true };
  const listener = await network.bind({ ...options, address: ANY_ADDRESS });
  if (adapter === ANY_ADDRESS) return listener;
  const sender = await network.bind({ ...options, address: adapter }).catch(async (error: unknown) => {
    await listener.close();
    throw error;
  });
  return {
    send: (bytes, to, onError) => sender.send(bytes, to, onError),
    onMessage(heard) {
      let last: { socket: DatagramSocket; bytes: Uint8Array; atMs: number } | undefined;
      const receive = (socket: DatagramSocket, bytes: Uint8Array, from: SocketAddress): void => {
        const atMs = performance.now();
        if (last && last.socket !== socket && atMs - last.atMs < ECHO_MS && sameBytes(last.bytes, bytes))
          return;
        last = { socket, bytes, atMs };
        heard(bytes, from);
      };
      for (const socket of [listener, sender])
        socket.onMessage((bytes, from) => receive(socket, bytes, from));
    },
    close: async () => void (await Promise.all([listener.close(), sender.close()])),
  };
}
