import { ByteReader, ByteWriter } from '../bytes';
import { ClassId } from './codes';
import type { CipPath } from './path';

export const CONNECTION_MANAGER: CipPath = { classId: ClassId.ConnectionManager, instance: 1 };

/** We have no vendor id from ODVA; 0xFFFF belongs to nobody. */
export const ORIGINATOR_VENDOR_ID = 0xffff;

/** Ticks of 1,024 ms, two of them: how long a router may wait for the next hop. */
const TICK_TIME = 0x0a;
const TIMEOUT_TICKS = 2;
/** A DeviceNet bridge spends 2 s on learning that a node outside its scan list has no UCMM. */
const UNCONNECTED_SEND_TICKS = 3;

const CONNECTION_TYPES = ['null', 'multicast', 'point-to-point', 'reserved'] as const;
export const Priority = { Low: 0, High: 1, Scheduled: 2, Urgent: 3 } as const;

/** The transport byte: server bit, trigger and class. */
export const Transport = { Class0Cyclic: 0x00, Class1Cyclic: 0x01, Class3Server: 0xa3 } as const;

/** One direction of a connection. */
export interface Flow {
  connectionId: number;
  rpiUs: number;
  type: (typeof CONNECTION_TYPES)[number];
  priority: number;
  variable: boolean;
  /** Bytes, with the sequence count and any run/idle header. */
  size: number;
}

/** The three numbers that name a connection. */
export interface Triad {
  connectionSerial: number;
  vendorId: number;
  originatorSerial: number;
}

export interface ForwardOpen {
  triad: Triad;
  /** The timeout is RPI times 4 * 2^timeoutMultiplier. */
  timeoutMultiplier: number;
  toTarget: Flow;
  toOriginator: Flow;
  transport: number;
  /** A padded EPATH. */
  path: Uint8Array;
}

export interface ForwardOpenReply {
  triad: Triad;
  toTargetId: number;
  toOriginatorId: number;
  /** The actual packet intervals that the target granted. */
  toTargetApiUs: number;
  toOriginatorApiUs: number;
}

export function writeTriad(writer: ByteWriter, triad: Triad): ByteWriter {
  return writer.u16(triad.connectionSerial).u16(triad.vendorId).u32(triad.originatorSerial);
}

function readTriad(reader: ByteReader): Triad {
  return { connectionSerial: reader.u16(), vendorId: reader.u16(), originatorSerial: reader.u32() };
}

function writeFlow(writer: ByteWriter, flow: Flow): void {
  const type = CONNECTION_TYPES.indexOf(flow.type);
  writer.u32(flow.rpiUs).u16((type << 13) | (flow.priority << 10) | (flow.variable ? 0x200 : 0) | flow.size);
}

function readFlow(reader: ByteReader, connectionId: number): Flow {
  const rpiUs = reader.u32();
  const word = reader.u16();
  const type = CONNECTION_TYPES[(word >> 13) & 3] ?? 'reserved';
  return {
    connectionId,
    rpiUs,
    type,
    priority: (word >> 10) & 3,
    variable: (word & 0x200) !== 0,
    size: word & 0x1ff,
  };
}

export function encodeForwardOpen(open: ForwardOpen): Uint8Array {
  const writer = new ByteWriter().u8(TICK_TIME).u8(TIMEOUT_TICKS);
  writer.u32(open.toTarget.connectionId).u32(open.toOriginator.connectionId);
  writeTriad(writer, open.triad).u8(open.timeoutMultiplier).zeros(3);
  writeFlow(writer, open.toTarget);
  writeFlow(writer, open.toOriginator);
  return writer
    .u8(open.transport)
    .u8(open.path.length / 2)
    .bytes(open.path)
    .finish();
}

export function decodeForwardOpen(data: Uint8Array): ForwardOpen {
  const reader = new ByteReader(data);
  reader.u16();
  const [toTargetId, toOriginatorId] = [reader.u32(), reader.u32()];
  return {
    triad: readTriad(reader),
    timeoutMultiplier: reader.u32() & 0xff,
    toTarget: readFlow(reader, toTargetId),
    toOriginator: readFlow(reader, toOriginatorId),
    transport: reader.u8(),
    path: reader.bytes(reader.u8() * 2),
  };
}

export function encodeForwardOpenReply(reply: ForwardOpenReply): Uint8Array {
  const writer = new ByteWriter().u32(reply.toTargetId).u32(reply.toOriginatorId);
  return writeTriad(writer, reply.triad)
    .u32(reply.toTargetApiUs)
    .u32(reply.toOriginatorApiUs)
    .zeros(2)
    .finish();
}

export function decodeForwardOpenReply(data: Uint8Array): ForwardOpenReply {
  const reader = new ByteReader(data);
  return {
    toTargetId: reader.u32(),
    toOriginatorId: reader.u32(),
    triad: readTriad(reader),
    toTargetApiUs: reader.u32(),
    toOriginatorApiUs: reader.u32(),
  };
}

export function encodeForwardClose(triad: Triad, path: Uint8Array): Uint8Array {
  const writer = new ByteWriter().u8(TICK_TIME).u8(TIMEOUT_TICKS);
  return writeTriad(writer, triad)
    .u8(path.length / 2)
    .u8(0)
    .bytes(path)
    .finish();
}

export function decodeForwardClose(data: Uint8Array): Triad {
  const reader = new ByteReader(data);
  reader.u16();
  return readTriad(reader);
}

/** Wraps an encoded request for a router to carry along `route`, a padded EPATH of hops. */
export function encodeUnconnectedSend(message: Uint8Array, route: Uint8Array): Uint8Array {
  const writer = new ByteWriter()
    .u8(TICK_TIME)
    .u8(UNCONNECTED_SEND_TICKS)
    .u16(message.length)
    .bytes(message)
    .padToWord();
  return writer
    .u8(route.length / 2)
    .u8(0)
    .bytes(route)
    .finish();
}

export function decodeUnconnectedSend(data: Uint8Array): { message: Uint8Array; route: Uint8Array } {
  const reader = new ByteReader(data);
  reader.u16();
  const message = reader.bytes(reader.u16());
  reader.bytes(message.length % 2);
  return { message, route: reader.bytes((reader.u16() & 0xff) * 2) };
}
