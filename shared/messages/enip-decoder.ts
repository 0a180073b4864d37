import { hexCode, toHex } from '../bytes';
import { ClassId, Service } from '../cip/codes';
import { decodeUnconnectedSend } from '../cip/connection-manager';
import { decodeReply, decodeRequest, type CipRequest } from '../cip/message';
import { statusText } from '../cip/status';
import { connectedMessage, decodeSendData, itemData, ItemType } from '../enip/common-packet';
import { Command, decodeFrame, FrameSplitter, type Frame } from '../enip/encapsulation';
import { decodeIoPacket } from '../enip/io-packet';
import { attempt, statusCodes } from '../problem';
import { counted, excerpt } from '../text';
import { serviceName, type Catalog } from './catalog';
import { DATA_CHARACTERS, replyText, requestText } from './describe';
import type { Reading } from './packet';

/** Requests that were never answered are forgotten beyond this. */
const MOST_UNANSWERED = 256;

const message = (summary: string, failed?: boolean): Reading => ({ summary, failed });

function describeCommand({ command, status }: Frame, outgoing: boolean): Reading {
  const name =
    Object.entries(Command).find(([, code]) => code === command)?.[0] ?? `Command ${hexCode(command)}`;
  if (status !== 0) return message(`${name} refused (${hexCode(status, 4)})`, true);
  return message(outgoing ? name : `${name} reply`);
}

function isRouted({ path, service }: CipRequest): boolean {
  return path.classId === ClassId.ConnectionManager && service === Service.UnconnectedSend;
}

/** Puts one TCP connection into words. It remembers the requests, to give each reply its name and type. */
export class StreamDecoder {
  private readonly splitters = { outgoing: new FrameSplitter(), incoming: new FrameSplitter() };
  private readonly unanswered = new Map<string, CipRequest>();

  constructor(private readonly catalog: Catalog) {}

  /** Takes any bytes, cut anywhere. */
  read(bytes: Uint8Array, outgoing: boolean): Reading {
    const side = outgoing ? 'outgoing' : 'incoming';
    const read = attempt(() =>
      this.splitters[side].push(bytes).map((frame) => this.describe(frame, outgoing)),
    );
    if (!read.ok) {
      this.splitters[side] = new FrameSplitter();
      return message(read.problem.message, true);
    }
    if (read.value.length === 0) return message(`Part of a message, ${counted(bytes.length, 'byte')}`);
    return message(
      read.value.map(({ summary }) => summary).join(' | '),
      read.value.some(({ failed }) => failed),
    );
  }

  private describe(frame: Frame, outgoing: boolean): Reading {
    const connected = frame.command === Command.SendUnitData;
    if (frame.status !== 0 || (!connected && frame.command !== Command.SendRRData)) {
      return describeCommand(frame, outgoing);
    }
    const items = decodeSendData(frame.data);
    const class3 = connected ? connectedMessage(items) : undefined;
    const key = class3 ? `sequence ${class3.sequence}` : `context ${frame.context}`;
    const bytes = class3?.message ?? itemData(items, ItemType.UnconnectedData);
    const reading = outgoing ? this.describeRequest(key, bytes) : this.describeReply(key, bytes);
    return connected ? { ...reading, summary: `${reading.summary} (connected)` } : reading;
  }

  private describeRequest(key: string, bytes: Uint8Array): Reading {
    const outer = decodeRequest(bytes);
    const routed = isRouted(outer) && decodeUnconnectedSend(outer.data);
    const request = routed ? decodeRequest(routed.message) : outer;
    if (this.unanswered.size >= MOST_UNANSWERED) this.unanswered.clear();
    this.unanswered.set(key, request);

    const text = requestText(request, this.catalog);
    return message(routed ? `${text} (routed by ${toHex(routed.route, ' ')})` : text);
  }

  private describeReply(key: string, bytes: Uint8Array): Reading {
    const reply = decodeReply(bytes);
    const request = this.unanswered.get(key);
    this.unanswered.delete(key);
    if (reply.status !== 0) {
      return message(`${statusText(reply.status, reply.extendedStatus).name} (${statusCodes(reply)})`, true);
    }
    return message(
      `Success: ${request ? replyText(request, reply.data, this.catalog) : serviceName(reply.service)}`,
    );
  }
}

/** A datagram in words. It takes any bytes. */
export function describeDatagram(bytes: Uint8Array, outgoing: boolean): Reading {
  const io = attempt(() => decodeIoPacket(bytes));
  if (io.ok) {
    const { connectionId, sequence, payload } = io.value;
    const data = excerpt(toHex(payload, ' '), DATA_CHARACTERS);
    return {
      cyclic: true,
      summary: `I/O data ${sequence} of connection ${hexCode(connectionId, 8)}: ${data}`,
    };
  }
  const frame = attempt(() => decodeFrame(bytes));
  return frame.ok && frame.value.command === Command.ListIdentity
    ? describeCommand(frame.value, outgoing)
    : message(`Datagram of ${counted(bytes.length, 'byte')}`);
}
