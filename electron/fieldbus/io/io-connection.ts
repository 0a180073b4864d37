import { randomInt } from 'node:crypto';
import { malformed } from '@shared/bytes';
import { Service } from '@shared/cip/codes';
import {
  CONNECTION_MANAGER,
  decodeForwardOpenReply,
  encodeForwardClose,
  encodeForwardOpen,
  ORIGINATOR_VENDOR_ID,
  type ForwardOpen,
  type ForwardOpenReply,
} from '@shared/cip/connection-manager';
import { decodeSegments, encodeSegments } from '@shared/cip/path';
import { replyData } from '@shared/cip/status';
import { decodeSockaddr, encodeSockaddr, ItemType, type Item } from '@shared/enip/common-packet';
import { encodeIoPacket, IO_PORT } from '@shared/enip/io-packet';
import { ANY_ADDRESS, isMulticast, type SocketAddress } from '@shared/ipv4';
import type { EnipSession } from '../enip/session';
import {
  forwardOpenOf,
  headerSize,
  heartbeatPayload,
  timeoutFactorOf,
  type IoRequest,
} from '@shared/trend/io-request';
import type { InputPacket, IoSocketLease, IoSockets } from './io-sockets';

/** A device may take a while over its first packet, and a switch over a new multicast member. */
const FIRST_PACKET_US = 2_000_000;

export interface IoListener {
  /** The input data of each packet, late and duplicate ones included. */
  onData(data: Uint8Array, sequence: number): void;
  /** The packets have stopped, or never began. The connection still has to be closed. */
  onTimeout(): void;
}

function sockaddrIn(items: readonly Item[], type: number): SocketAddress | undefined {
  const item = items.find((candidate) => candidate.type === type);
  return item && decodeSockaddr(item.data);
}

/** A class 0 or class 1 connection that takes a device's input. */
export class IoConnection {
  /** Packets whose data is shorter than the assembly. */
  undersized = 0;
  /** The device leaves the sequence numbers out. */
  unnumbered = false;
  /** The multicast group that the device sends to. */
  group: string | undefined;
  private readonly undo: (() => unknown)[] = [];
  private silentUs = -FIRST_PACKET_US;
  private closing = false;
  private closed = false;

  private constructor(
    private readonly session: EnipSession,
    private readonly request: IoRequest,
    private readonly lease: IoSocketLease,
    private readonly asked: ForwardOpen,
    private readonly granted: ForwardOpenReply,
    private readonly device: SocketAddress,
  ) {
    this.undo.push(() => lease.release());
  }

  /** Call `listen` straight afterwards: the heartbeats begin there. */
  static async open(session: EnipSession, sockets: IoSockets, request: IoRequest): Promise<IoConnection> {
    const { local, remote } = await session.ends();
    const lease = await sockets.lease(local.address, request.multicast);
    let connection: IoConnection | undefined;
    try {
      const triad = {
        connectionSerial: randomInt(0x10000),
        vendorId: ORIGINATOR_VENDOR_ID,
        originatorSerial: randomInt(2 ** 32),
      };
      const asked = forwardOpenOf(request, triad, randomInt(1, 2 ** 32));
      const { port } = lease.socket.datagrams.local;
      const ourPort = {
        type: ItemType.SockaddrToOriginator,
        data: encodeSockaddr({ address: ANY_ADDRESS, port }),
      };
      const { reply, items } = await session.exchange(
        { service: Service.ForwardOpen, path: CONNECTION_MANAGER, data: encodeForwardOpen(asked) },
        port === IO_PORT ? [] : [ourPort],
      );
      const granted = decodeForwardOpenReply(replyData(reply, 'the connection'));
      const devicePort = sockaddrIn(items, ItemType.SockaddrToTarget)?.port || IO_PORT;
      connection = new IoConnection(session, request, lease, asked, granted, {
        address: remote.address,
        port: devicePort,
      });
      if (request.multicast) connection.join(items, local.address);
      return connection;
    } catch (error) {
      await (connection ? connection.close() : lease.release());
      throw error;
    }
  }

  /** The interval that the device granted, in microseconds. */
  get intervalUs(): number {
    return this.granted.toOriginatorApiUs || this.request.rpiUs;
  }

  get timeoutUs(): number {
    return this.intervalUs * timeoutFactorOf(this.request);
  }

  get socket(): { port: number; portBusy: boolean; bufferBytes: number } {
    const { local, receiveBufferSize } = this.lease.socket.datagrams;
    return { port: local.port, portBusy: this.lease.portBusy, bufferBytes: receiveBufferSize };
  }

  listen(listener: IoListener): void {
    const start = headerSize(this.request, this.request.toOriginator);
    const end = start + this.request.toOriginator.size;
    let count = 0;
    const receive = ({ payload, sequence }: InputPacket): void => {
      if (this.closing) return;
      if (payload.length < end) return void this.undersized++;
      this.silentUs = 0;
      this.unnumbered = sequence === undefined;
      listener.onData(payload.subarray(start), sequence ?? count++);
    };
    const source = this.request.multicast ? this.device.address : undefined;
    this.undo.push(this.lease.socket.listen(this.granted.toOriginatorId, { source, receive }));
    this.beat(listener);
  }

  /** Tells whether the device heard. If not, call it again later: else the device holds the connection until it times out. */
  async close(): Promise<boolean> {
    this.closing = true;
    if (!this.closed) {
      const path = encodeSegments(decodeSegments(this.request.path).filter(({ kind }) => kind !== 'data'));
      const data = encodeForwardClose(this.asked.triad, path);
      const answer = this.session.request(Service.ForwardClose, CONNECTION_MANAGER, data);
      this.closed = await answer.then(Boolean, () => false);
    }
    // The heartbeats go on until here, since a connection that times out makes the device show a fault.
    for (const step of this.undo.splice(0).reverse()) await step();
    return this.closed;
  }

  private join(items: readonly Item[], adapterAddress: string): void {
    const group = sockaddrIn(items, ItemType.SockaddrToOriginator)?.address;
    if (!group || !isMulticast(group))
      throw malformed('the reply to a multicast Forward Open names no group');
    this.undo.push(this.lease.socket.join(group, adapterAddress));
    this.group = group;
  }

  /** Silence is counted in heartbeats and not by the clock, so that a stall of this PC is no timeout. */
  private beat(listener: IoListener): void {
    const periodUs = Math.max(
      1000,
      Math.min(this.granted.toTargetApiUs || Infinity, this.asked.toTarget.rpiUs),
    );
    let sequence = 0;
    const send = (): void => {
      const payload = heartbeatPayload(this.request, ++sequence);
      this.lease.socket.datagrams.send(
        encodeIoPacket({ connectionId: this.granted.toTargetId, sequence, payload }),
        this.device,
      );
    };
    const timer = setInterval(() => {
      send();
      if (this.silentUs >= this.timeoutUs && !this.closing) {
        clearInterval(timer);
        listener.onTimeout();
      }
      this.silentUs += periodUs;
    }, periodUs / 1000);
    this.undo.push(() => clearInterval(timer));
    send();
  }
}
