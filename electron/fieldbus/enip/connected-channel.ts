import { randomInt } from 'node:crypto';
import { NO_BYTES } from '@shared/bytes';
import type { CipChannel, RequestOptions } from '@shared/cip/channel';
import { ClassId, Service } from '@shared/cip/codes';
import {
  CONNECTION_MANAGER,
  decodeForwardOpenReply,
  encodeForwardClose,
  encodeForwardOpen,
  ORIGINATOR_VENDOR_ID,
  Priority,
  Transport,
  type Flow,
  type ForwardOpenReply,
} from '@shared/cip/connection-manager';
import { decodeReply, encodeRequest, type CipReply } from '@shared/cip/message';
import { encodeSegments, type CipPath, type Hop } from '@shared/cip/path';
import { replyData } from '@shared/cip/status';
import { connectedItems, connectedMessage, decodeSendData } from '@shared/enip/common-packet';
import { Command, type Frame } from '@shared/enip/encapsulation';
import { attempt } from '@shared/problem';
import { Queue } from '@shared/timing';
import type { EnipSession } from './session';

/** With the multiplier, the device waits 64 s for our next message. */
const RPI_US = 2_000_000;
const TIMEOUT_MULTIPLIER = 3;
const MESSAGE_SIZE = 504;
/** An idle connection is closed well before it would time out: a timeout lights the device's network LED. */
const IDLE_MS = 20_000;

interface OpenConnection extends ForwardOpenReply {
  sessionGeneration: number;
}

/** Class 3 messaging over a session that stays its caller's. It opens on demand and closes when idle. */
export class ConnectedChannel implements CipChannel {
  private readonly path: Uint8Array;
  private readonly queue = new Queue();
  private connection: OpenConnection | undefined;
  private sequence = 0;
  private idle: NodeJS.Timeout | undefined;

  constructor(
    private readonly session: EnipSession,
    route: readonly Hop[] = [],
  ) {
    this.path = encodeSegments([
      ...route,
      { kind: 'class', value: ClassId.MessageRouter },
      { kind: 'instance', value: 1 },
    ]);
  }

  get generation(): number {
    return this.session.generation;
  }

  request(service: number, path: CipPath, data = NO_BYTES, options?: RequestOptions): Promise<CipReply> {
    return this.queue.run(async () => {
      // A class 3 connection ends with its TCP connection.
      await this.session.ends();
      if (this.connection?.sessionGeneration !== this.generation) this.connection = await this.open(options);
      clearTimeout(this.idle);
      this.idle = setTimeout(() => void this.close(), IDLE_MS).unref();

      const { toTargetId, toOriginatorId } = this.connection;
      const sequence = (this.sequence = (this.sequence + 1) & 0xffff);
      const answers = (frame: Frame): boolean => {
        const reply = attempt(() => connectedMessage(decodeSendData(frame.data)));
        return reply.ok && reply.value.connectionId === toOriginatorId && reply.value.sequence === sequence;
      };
      const items = connectedItems({
        connectionId: toTargetId,
        sequence,
        message: encodeRequest({ service, path, data }),
      });
      return decodeReply(
        connectedMessage(await this.session.send(Command.SendUnitData, items, options, answers)).message,
      );
    });
  }

  close(): Promise<void> {
    clearTimeout(this.idle);
    return this.queue.run(async () => {
      const { connection } = this;
      this.connection = undefined;
      if (!connection) return;
      const data = encodeForwardClose(connection.triad, this.path);
      // A device that is gone has dropped the connection anyway.
      await this.session
        .request(Service.ForwardClose, CONNECTION_MANAGER, data, { generation: connection.sessionGeneration })
        .catch(() => undefined);
    });
  }

  private async open(options?: RequestOptions): Promise<OpenConnection> {
    const flow = (connectionId: number): Flow => ({
      connectionId,
      rpiUs: RPI_US,
      type: 'point-to-point',
      priority: Priority.Low,
      variable: true,
      size: MESSAGE_SIZE,
    });
    const data = encodeForwardOpen({
      triad: {
        connectionSerial: randomInt(0x10000),
        vendorId: ORIGINATOR_VENDOR_ID,
        originatorSerial: randomInt(2 ** 32),
      },
      timeoutMultiplier: TIMEOUT_MULTIPLIER,
      toTarget: flow(0),
      toOriginator: flow(randomInt(1, 2 ** 32)),
      transport: Transport.Class3Server,
      path: this.path,
    });
    const reply = await this.session.request(Service.ForwardOpen, CONNECTION_MANAGER, data, options);
    return {
      ...decodeForwardOpenReply(replyData(reply, 'a class 3 connection')),
      sessionGeneration: this.generation,
    };
  }
}
