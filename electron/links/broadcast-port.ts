import { sameBytes } from '@shared/bytes';
import { ANY_ADDRESS, BROADCAST_ADDRESS, subnetBroadcast, type SocketAddress } from '@shared/ipv4';
import { isFailure } from '@shared/problem';
import type { BindOptions, DatagramSocket, Network } from './network';

/** A UDP port that hears broadcasts, and whose own broadcasts leave by one adapter only. */
export type BroadcastPort = Pick<DatagramSocket, 'send' | 'onMessage' | 'close'>;

/** Windows hands a broadcast to both sockets, within this time. */
const ECHO_MS = 50;

/** macOS gives a user a port below 1024 on 0.0.0.0 only. Most clients do not look at the source port. */
function bindSender(network: Network, options: BindOptions): Promise<DatagramSocket> {
  return network.bind(options).catch((error: unknown) => {
    if (!isFailure(error, 'no-permission')) throw error;
    return network.bind({ ...options, port: 0 });
  });
}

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
  const sender = await bindSender(network, { ...options, address: adapter }).catch(async (error: unknown) => {
    await listener.close();
    throw error;
  });
  return {
    send(bytes, to, onError) {
      if (to.address !== BROADCAST_ADDRESS) return sender.send(bytes, to, onError);
      // macOS has no route to 255.255.255.255 without a gateway. The subnet's broadcast reaches the same cable.
      sender.send(bytes, to, (error) => {
        const own = network.adapters().find(({ address }) => address === adapter);
        if (own) sender.send(bytes, { ...to, address: subnetBroadcast(adapter, own.mask) }, onError);
        else onError?.(error);
      });
    },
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
