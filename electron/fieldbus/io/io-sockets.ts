import { ByteReader } from '@shared/bytes';
import { ItemType } from '@shared/enip/common-packet';
import { IO_PORT } from '@shared/enip/io-packet';
import { ANY_ADDRESS, isLoopback, type SocketAddress } from '@shared/ipv4';
import { isFailure, refused } from '@shared/problem';
import { Queue } from '@shared/timing';
import type { BindOptions, DatagramSocket, Network } from '../../links/network';

/** A default buffer overflows in a stall of a few milliseconds at 32,000 packets a second. */
const RECEIVE_BUFFER_BYTES = 8 << 20;
const SMALLEST_PACKET = 14;

export interface InputPacket {
  connectionId: number;
  sequence: number | undefined;
  payload: Uint8Array;
}

/** Reads the two items in their fixed order, with none of the objects of a general decoder: this runs for every sample. */
function readInput(datagram: Uint8Array): InputPacket | undefined {
  if (datagram.length < SMALLEST_PACKET) return undefined;
  const reader = new ByteReader(datagram);
  reader.u16();
  const type = reader.u16();
  reader.u16();
  const connectionId = reader.u32();
  // OpENer, and so the devices built on it, send class 0 without a sequence number.
  const sequence = type === ItemType.SequencedAddress ? reader.u32() : undefined;
  if (reader.remaining < 4 || reader.u16() !== ItemType.ConnectedData) return undefined;
  const size = reader.u16();
  return size <= reader.remaining ? { connectionId, sequence, payload: reader.bytes(size) } : undefined;
}

interface Receiver {
  /** Each device picks its multicast ids by itself, so two may pick the same. Their addresses tell them apart. */
  source?: string;
  receive(packet: InputPacket): void;
}

/** A UDP socket that many connections share. It hands each datagram to the one whose id it carries. */
export class IoSocket {
  users = 0;
  private readonly receivers = new Map<number, Receiver[]>();
  private readonly memberships = new Map<string, number>();

  constructor(readonly datagrams: DatagramSocket) {
    datagrams.onMessage((bytes, from) => this.dispatch(bytes, from));
  }

  /** Gives the function that stops listening. */
  listen(connectionId: number, receiver: Receiver): () => void {
    this.receivers.set(connectionId, [...(this.receivers.get(connectionId) ?? []), receiver]);
    return () => {
      const others = this.receivers.get(connectionId)?.filter((other) => other !== receiver) ?? [];
      if (others.length > 0) this.receivers.set(connectionId, others);
      else this.receivers.delete(connectionId);
    };
  }

  /** Gives the function that leaves the group again. */
  join(group: string, adapterAddress: string): () => void {
    const key = `${group} ${adapterAddress}`;
    const count = (change: number): number => {
      const members = (this.memberships.get(key) ?? 0) + change;
      this.memberships.set(key, members);
      return members;
    };
    if (count(0) === 0) this.datagrams.join(group, adapterAddress);
    count(+1);
    return () => {
      try {
        if (count(-1) === 0) this.datagrams.leave(group, adapterAddress);
      } catch (error) {
        // An adapter that has lost its address has left its groups already.
        if (!isFailure(error)) throw error;
      }
    };
  }

  private dispatch(bytes: Uint8Array, from: SocketAddress): void {
    const packet = readInput(bytes);
    if (!packet) return;
    for (const receiver of this.receivers.get(packet.connectionId) ?? []) {
      if (receiver.source === undefined || receiver.source === from.address) receiver.receive(packet);
    }
  }
}

export interface IoSocketLease {
  socket: IoSocket;
  /** Another program has port 2222, so this socket has another one. */
  portBusy: boolean;
  release(): Promise<void>;
}

/**
 * The UDP sockets of one network's I/O connections: as a rule a single one, on port 2222, while any is open.
 *
 * Of two sockets that share a port, only one gets each unicast. So we take 2222 for ourselves or not at all,
 * and without it we name a free port in the Forward Open. A device on loopback needs 2222 for itself.
 */
export class IoSockets {
  private readonly open = new Map<string, IoSocket>();
  private readonly changes = new Queue();

  constructor(private readonly network: Network) {}

  /** A socket for a device that this PC reaches from `localAddress`. */
  async lease(localAddress: string, multicast: boolean): Promise<IoSocketLease> {
    const standard = { address: ANY_ADDRESS, port: IO_PORT };
    const spare = { address: localAddress, port: 0 };
    const onLoopback = isLoopback(localAddress);
    if (onLoopback && !multicast) return this.take(spare);
    try {
      // A simulator is bound to its own address, so it keeps its unicasts while we hear its group.
      return await this.take({ ...standard, reuseAddress: onLoopback });
    } catch (error) {
      // Windows says "no permission" of a port that another program holds exclusively.
      if (!isFailure(error, 'port-in-use') && !isFailure(error, 'no-permission')) throw error;
      if (!multicast) return { ...(await this.take(spare)), portBusy: true };
      throw refused('port-in-use', `Multicast needs UDP port ${IO_PORT}, which is in use on this PC.`, {
        cause: 'Another EtherNet/IP program, a simulator or a second Encoder Workbench has it open.',
        remedy: 'Close that program, or connect point to point.',
      });
    }
  }

  private take(options: BindOptions): Promise<IoSocketLease> {
    const key = JSON.stringify(options);
    return this.changes.run(async () => {
      const socket =
        this.open.get(key) ??
        new IoSocket(await this.network.bind({ ...options, receiveBufferSize: RECEIVE_BUFFER_BYTES }));
      this.open.set(key, socket);
      socket.users++;
      const release = (): Promise<void> =>
        this.changes.run(async () => {
          if (--socket.users > 0) return;
          this.open.delete(key);
          await socket.datagrams.close();
        });
      return { socket, portBusy: false, release };
    });
  }
}

const socketsByNetwork = new WeakMap<Network, IoSockets>();

export function ioSocketsOf(network: Network): IoSockets {
  const sockets = socketsByNetwork.get(network) ?? new IoSockets(network);
  socketsByNetwork.set(network, sockets);
  return sockets;
}
