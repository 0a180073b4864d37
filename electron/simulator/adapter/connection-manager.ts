import { ByteWriter } from '@shared/bytes';
import { ClassId, Status } from '@shared/cip/codes';
import {
  decodeForwardClose,
  decodeForwardOpen,
  encodeForwardOpenReply,
  Transport,
  writeTriad,
  type ForwardOpen,
  type Triad,
} from '@shared/cip/connection-manager';
import { decodeSockaddr, encodeSockaddr, ItemType, type Item } from '@shared/enip/common-packet';
import { IO_PORT } from '@shared/enip/io-packet';
import { ANY_ADDRESS } from '@shared/ipv4';
import type { Stream } from '../../links/network';
import { Refusal } from '../objects';
import { Watchdog } from '../watchdog';
import type { Firmware } from './firmware';
import { IoConnections, type IoOptions } from './io-connections';
import { applicationPath, connectionRefusal, readIoRequest, Reason, timeoutMs } from './open-request';

/** Who sent a request, the items that came with it, and those that go with the reply. */
export interface Origin {
  stream: Stream;
  items: Item[];
  replyItems: Item[];
}

export interface ExplicitConnection {
  open: ForwardOpen;
  stream: Stream;
  watchdog: Watchdog;
  /** A request that repeats the sequence count is not carried out again; it gets this. */
  last?: { sequence: number; reply: Promise<Uint8Array> };
}

const DEFAULT_EXPLICIT_CONNECTIONS = 32;
/** A server produces only when it is asked, so it ignores the trigger. Clients differ in which they name. */
const TRIGGER_BITS = 0x70;

function sameTriad(a: Triad, b: Triad): boolean {
  return (
    a.connectionSerial === b.connectionSerial &&
    a.vendorId === b.vendorId &&
    a.originatorSerial === b.originatorSerial
  );
}

/** The reply of a Forward Close, and of a failed Forward Open. */
function triadReply(triad: Triad): Uint8Array {
  return writeTriad(new ByteWriter(), triad).zeros(2).finish();
}

function withTriad<T>(triad: Triad, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal
      ? new Refusal(error.status, error.extendedStatus, triadReply(triad))
      : error;
  }
}

/** Forward Open and Forward Close. */
export class ConnectionManager {
  /** By O->T connection id. */
  readonly explicit = new Map<number, ExplicitConnection>();
  readonly io: IoConnections | undefined;

  constructor(
    private readonly firmware: Firmware,
    private readonly nextConnectionId: () => number,
    private readonly ioOptions?: IoOptions,
  ) {
    this.io = ioOptions && new IoConnections(ioOptions);
  }

  forwardOpen(data: Uint8Array, origin: Origin): Uint8Array {
    const open = decodeForwardOpen(data);
    const ids = withTriad(open.triad, () => {
      if (this.closerOf(open.triad)) throw connectionRefusal(Reason.DuplicateOpen);
      return (open.transport & ~TRIGGER_BITS) === (Transport.Class3Server & ~TRIGGER_BITS)
        ? this.openExplicit(open, origin.stream)
        : this.openIo(open, origin);
    });
    return encodeForwardOpenReply({
      triad: open.triad,
      toTargetId: ids.toTarget,
      toOriginatorId: ids.toOriginator,
      toTargetApiUs: open.toTarget.rpiUs,
      toOriginatorApiUs: open.toOriginator.rpiUs,
    });
  }

  forwardClose(data: Uint8Array): Uint8Array {
    const triad = decodeForwardClose(data);
    const close = this.closerOf(triad);
    if (!close) throw new Refusal(Status.ConnectionFailure, [Reason.NotFound], triadReply(triad));
    close();
    return triadReply(triad);
  }

  /** Class 3 connections end with their TCP connection. I/O connections outlive it. */
  streamClosed(stream: Stream): void {
    for (const [id, connection] of this.explicit) if (connection.stream === stream) this.closeExplicit(id);
  }

  closeAll(): void {
    for (const id of this.explicit.keys()) this.closeExplicit(id);
    this.io?.closeAll();
  }

  private closerOf(triad: Triad): (() => void) | undefined {
    const [id] = [...this.explicit].find(([, { open }]) => sameTriad(open.triad, triad)) ?? [];
    if (id !== undefined) return () => this.closeExplicit(id);
    const connection = this.io?.all.find(({ open }) => sameTriad(open.triad, triad));
    return connection && (() => this.io?.close(connection));
  }

  private openExplicit(open: ForwardOpen, stream: Stream): { toTarget: number; toOriginator: number } {
    applicationPath(open.path, ClassId.MessageRouter, this.firmware.product());
    if (this.explicit.size >= (this.firmware.maxExplicitConnections ?? DEFAULT_EXPLICIT_CONNECTIONS)) {
      throw connectionRefusal(Reason.OutOfConnections);
    }
    const id = this.nextConnectionId();
    const watchdog = new Watchdog(timeoutMs(open), () => this.closeExplicit(id));
    this.explicit.set(id, { open, stream, watchdog });
    return { toTarget: id, toOriginator: open.toOriginator.connectionId };
  }

  private closeExplicit(id: number): void {
    this.explicit.get(id)?.watchdog.stop();
    this.explicit.delete(id);
  }

  private openIo(open: ForwardOpen, origin: Origin): { toTarget: number; toOriginator: number } {
    if (!this.io || !this.ioOptions) throw connectionRefusal(Reason.Transport);
    const request = readIoRequest(open, this.ioOptions.profile, this.firmware.product());
    const wanted = origin.items.find(({ type }) => type === ItemType.SockaddrToOriginator);
    const port = (wanted && decodeSockaddr(wanted.data).port) || IO_PORT;
    const { toTargetId, feed } = this.io.open(open, request, { address: origin.stream.remote.address, port });

    const ownPort = this.ioOptions.socket.local.port;
    if (ownPort !== IO_PORT) {
      const data = encodeSockaddr({ address: ANY_ADDRESS, port: ownPort });
      origin.replyItems.push({ type: ItemType.SockaddrToTarget, data });
    }
    if (request.multicast) {
      origin.replyItems.push({ type: ItemType.SockaddrToOriginator, data: encodeSockaddr(feed.to) });
    }
    return { toTarget: toTargetId, toOriginator: feed.connectionId };
  }
}
