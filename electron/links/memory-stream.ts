import type { SocketAddress } from '@shared/ipv4';
import { Signal } from '@shared/timing';
import type { Stream } from './network';

/** One end of a TCP connection on the in-memory network. */
export class MemoryStream implements Stream {
  private peer: MemoryStream | undefined;
  private open = true;
  /** Set once a segment was lost. What follows it can never be delivered in order. */
  private stalled = false;
  private readonly received = new Signal<Uint8Array>();
  private readonly closed = new Signal();

  private constructor(
    readonly local: SocketAddress,
    readonly remote: SocketAddress,
    private readonly wired: () => boolean,
  ) {}

  /** Both ends of a connection. `wired` tells whether the cables between them are in. */
  static pair(
    client: SocketAddress,
    server: SocketAddress,
    wired: () => boolean,
  ): [MemoryStream, MemoryStream] {
    const near = new MemoryStream(client, server, wired);
    const far = new MemoryStream(server, client, wired);
    near.peer = far;
    far.peer = near;
    return [near, far];
  }

  write(bytes: Uint8Array): void {
    const copy = Uint8Array.from(bytes);
    // A peer that no longer knows the connection answers with a reset.
    this.transmit((peer) => (peer.open ? peer.received.emit(copy) : this.end()));
  }

  close(): void {
    this.transmit((peer) => peer.end());
    this.end();
  }

  abort(): void {
    this.close();
  }

  onData(listener: (bytes: Uint8Array) => void): void {
    this.received.listen(listener);
  }

  onClose(listener: () => void): void {
    this.closed.listen(listener);
  }

  private transmit(arrive: (peer: MemoryStream) => void): void {
    const { peer } = this;
    if (!this.open || !peer) return;
    this.stalled ||= !this.wired();
    if (!this.stalled) setImmediate(() => arrive(peer));
  }

  private end(): void {
    if (!this.open) return;
    this.open = false;
    setImmediate(() => this.closed.emit());
  }
}
