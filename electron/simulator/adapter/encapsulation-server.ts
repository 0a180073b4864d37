import { ByteWriter, NO_BYTES, sameBytes } from '@shared/bytes';
import {
  connectedItems,
  connectedMessage,
  decodeSendData,
  encodeItems,
  encodeSendData,
  itemData,
  ItemType,
  unconnectedItems,
} from '@shared/enip/common-packet';
import {
  Command,
  decodeFrame,
  EncapsulationStatus,
  encodeFrame,
  FrameSplitter,
  REGISTER_SESSION_DATA,
  type Frame,
} from '@shared/enip/encapsulation';
import { encodeListIdentity, type IdentityItem } from '@shared/enip/list-identity';
import { attempt, isFailure } from '@shared/problem';
import type { Stream } from '../../links/network';
import type { ConnectionManager, Origin } from './connection-manager';

/** What the encapsulation layer needs of the device behind it. */
export interface Target {
  connections: ConnectionManager;
  identityItem(): IdentityItem;
  nextSession(): number;
  /** Answers an encoded request with an encoded reply. */
  route(message: Uint8Array, origin: Origin): Promise<Uint8Array>;
}

type Reply = Partial<Frame> | undefined;

const CIP_OVER_TCP_AND_UDP = 0x0120;
const SERVICES = encodeItems([
  {
    type: ItemType.Services,
    data: new ByteWriter().u16(1).u16(CIP_OVER_TCP_AND_UDP).text('Communications').zeros(2).finish(),
  },
]);

/** The commands that need no session, and so also come by UDP. */
function listing(command: number, target: Target): Uint8Array | undefined {
  if (command === Command.ListIdentity) return encodeListIdentity(target.identityItem());
  if (command === Command.ListServices) return SERVICES;
  return command === Command.ListInterfaces ? encodeItems([]) : undefined;
}

export function answerDatagram(datagram: Uint8Array, target: Target): Uint8Array | undefined {
  const frame = attempt(() => decodeFrame(datagram));
  // One with data is another device's reply. To answer it would start an endless exchange.
  if (!frame.ok || frame.value.data.length > 0) return undefined;
  const data = listing(frame.value.command, target);
  return data && encodeFrame({ ...frame.value, data });
}

/** One TCP connection to port 44818. */
export class EncapsulationServer {
  private session = 0;

  constructor(
    private readonly stream: Stream,
    private readonly target: Target,
  ) {
    const splitter = new FrameSplitter();
    stream.onData((chunk) => {
      const frames = attempt(() => splitter.push(chunk));
      if (frames.ok) for (const frame of frames.value) void this.serve(frame);
      else stream.close();
    });
    stream.onClose(() => target.connections.streamClosed(stream));
  }

  private async serve(frame: Frame): Promise<void> {
    let reply: Reply;
    try {
      reply = await this.replyTo(frame);
    } catch (error) {
      if (!isFailure(error, 'malformed')) throw error;
      reply = { status: EncapsulationStatus.IncorrectData };
    }
    if (reply) this.stream.write(encodeFrame({ ...frame, status: 0, data: NO_BYTES, ...reply }));
  }

  private replyTo({ command, session, data }: Frame): Reply | Promise<Reply> {
    const registered = this.session !== 0 && session === this.session;
    switch (command) {
      case Command.Nop:
        return undefined;
      case Command.RegisterSession:
        return this.register(data);
      case Command.UnRegisterSession:
        this.stream.close();
        return undefined;
      case Command.SendRRData:
        return registered ? this.unconnected(data) : { status: EncapsulationStatus.InvalidSession };
      case Command.SendUnitData:
        return registered ? this.connected(data) : { status: EncapsulationStatus.InvalidSession };
      default: {
        const list = listing(command, this.target);
        return list ? { data: list } : { status: EncapsulationStatus.InvalidCommand };
      }
    }
  }

  private register(data: Uint8Array): Reply {
    if (this.session !== 0) return { status: EncapsulationStatus.InvalidCommand };
    if (!sameBytes(data, REGISTER_SESSION_DATA)) {
      return { status: EncapsulationStatus.UnsupportedVersion, data: REGISTER_SESSION_DATA };
    }
    this.session = this.target.nextSession();
    return { session: this.session, data };
  }

  private async unconnected(data: Uint8Array): Promise<Reply> {
    const origin: Origin = { stream: this.stream, items: decodeSendData(data), replyItems: [] };
    const reply = await this.target.route(itemData(origin.items, ItemType.UnconnectedData), origin);
    return { data: encodeSendData([...unconnectedItems(reply), ...origin.replyItems]) };
  }

  private async connected(data: Uint8Array): Promise<Reply> {
    const { stream } = this;
    const { connectionId, sequence, message } = connectedMessage(decodeSendData(data));
    const connection = this.target.connections.explicit.get(connectionId);
    if (connection?.stream !== stream) return undefined;
    connection.watchdog.feed();
    if (connection.last?.sequence !== sequence) {
      connection.last = {
        sequence,
        reply: this.target.route(message, { stream, items: [], replyItems: [] }),
      };
    }
    const reply = {
      connectionId: connection.open.toOriginator.connectionId,
      sequence,
      message: await connection.last.reply,
    };
    // Connected replies carry no sender context: a client must match them by the sequence count.
    return { context: 0, contextHigh: 0, data: encodeSendData(connectedItems(reply)) };
  }
}
