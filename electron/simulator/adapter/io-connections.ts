import type { ForwardOpen } from '@shared/cip/connection-manager';
import { decodeIoPacket, IO_PORT } from '@shared/enip/io-packet';
import { ipToNumber, numberToIp, type SocketAddress } from '@shared/ipv4';
import { attempt } from '@shared/problem';
import type { DatagramSocket } from '../../links/network';
import { Watchdog } from '../watchdog';
import type { IoProfile, Role } from './firmware';
import { connectionRefusal, Reason, timeoutMs, type IoRequest } from './open-request';
import { produce } from './producer';

/** One stream of T->O packets. Multicast connections to the same assembly share it. */
interface Feed {
  connectionId: number;
  to: SocketAddress;
  rpiUs: number;
  stop(): void;
}

export interface IoConnection extends IoRequest {
  open: ForwardOpen;
  originator: string;
  toTargetId: number;
  feed: Feed;
  watchdog: Watchdog;
}

export interface IoOptions {
  profile: IoProfile;
  socket: DatagramSocket;
  address: string;
  mask: string;
  firstSequence: number;
  nextConnectionId(): number;
}

/** The specification gives the first O->T packet this long. */
const FIRST_PACKET_MS = 10_000;
const FIRST_GROUP = ipToNumber('239.192.1.0');
const GROUPS_PER_HOST = 32;

/** The open class 0 and class 1 connections of one device, and the rules among them. */
export class IoConnections {
  private readonly byId = new Map<number, IoConnection>();
  /** A connection timed out, and none was opened since. */
  timedOut = false;

  constructor(private readonly options: IoOptions) {
    options.socket.onMessage((datagram, from) => {
      const packet = attempt(() => decodeIoPacket(datagram));
      const connection = packet.ok ? this.byId.get(packet.value.connectionId) : undefined;
      if (connection?.originator === from.address) connection.watchdog.feed();
    });
  }

  get all(): IoConnection[] {
    return [...this.byId.values()];
  }

  /** A device with no owner's connection point is owned by whoever configured it. */
  get owned(): boolean {
    const hasOwnerPoint = Object.values(this.options.profile.outputs).some(({ role }) => role === 'owner');
    return hasOwnerPoint ? this.has('owner') : this.all.some(({ configuration }) => configuration);
  }

  open(open: ForwardOpen, request: IoRequest, originator: SocketAddress): IoConnection {
    const shared = this.all.find((other) => request.multicast && sameStream(other, request))?.feed;
    this.admit(request, open.toOriginator.rpiUs, shared);
    const expire = (): void => {
      this.timedOut = true;
      this.close(connection);
    };
    const connection: IoConnection = {
      ...request,
      open,
      originator: originator.address,
      toTargetId: this.options.nextConnectionId(),
      feed: shared ?? this.startFeed(open, request, originator),
      watchdog: new Watchdog(timeoutMs(open), expire, FIRST_PACKET_MS),
    };
    this.byId.set(connection.toTargetId, connection);
    this.timedOut = false;
    return connection;
  }

  close(connection: IoConnection): void {
    if (!this.byId.delete(connection.toTargetId)) return;
    connection.watchdog.stop();
    if (!this.all.some(({ feed }) => feed === connection.feed)) connection.feed.stop();
    if (!this.has('owner', 'input-only')) this.closeAll();
  }

  closeAll(): void {
    for (const connection of this.all) this.close(connection);
  }

  private has(...roles: Role[]): boolean {
    return this.all.some(({ role }) => roles.includes(role));
  }

  private admit({ role, configuration }: IoRequest, rpiUs: number, shared?: Feed): void {
    const { profile } = this.options;
    const controlled = this.has('owner', 'input-only');
    const fastest = Math.min(rpiUs, ...this.all.map(({ feed }) => feed.rpiUs));
    if (role === 'owner' && this.has('owner')) throw connectionRefusal(Reason.OwnershipConflict);
    if (role === 'listen-only' && !controlled) throw connectionRefusal(Reason.NothingToListenTo);
    if (this.byId.size >= profile.maxConnections) throw connectionRefusal(Reason.OutOfConnections);
    if (fastest < profile.shortestRpiUs(this.byId.size + 1)) throw connectionRefusal(Reason.Rpi);
    if (shared && shared.rpiUs !== rpiUs) throw connectionRefusal(Reason.MulticastRpi);
    if (configuration) profile.configuration.offer(configuration, role, !controlled);
  }

  private startFeed({ toOriginator }: ForwardOpen, request: IoRequest, originator: SocketAddress): Feed {
    const { socket, firstSequence } = this.options;
    const feed = {
      connectionId: request.multicast ? this.options.nextConnectionId() : toOriginator.connectionId,
      to: request.multicast ? { address: this.group(request.input), port: IO_PORT } : originator,
      rpiUs: toOriginator.rpiUs,
    };
    return { ...feed, stop: produce(socket, { ...request, ...feed, firstSequence }) };
  }

  /** The default allocation of EtherNet/IP: 32 groups for each host number. */
  private group(input: number): string {
    const { address, mask, profile } = this.options;
    const host = ((ipToNumber(address) & ~ipToNumber(mask)) - 1) & 0x3ff;
    const index = Object.keys(profile.inputs).indexOf(String(input));
    return numberToIp(FIRST_GROUP + host * GROUPS_PER_HOST + (index % GROUPS_PER_HOST));
  }
}

function sameStream(a: IoRequest, b: IoRequest): boolean {
  return a.multicast === b.multicast && a.input === b.input && a.counted === b.counted;
}
