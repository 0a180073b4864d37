import { ByteReader, ByteWriter, concat, malformed, NO_BYTES } from '../bytes';

export const ENIP_PORT = 44818;
export const HEADER_SIZE = 24;

export const Command = {
  Nop: 0x00,
  ListServices: 0x04,
  ListIdentity: 0x63,
  ListInterfaces: 0x64,
  RegisterSession: 0x65,
  UnRegisterSession: 0x66,
  SendRRData: 0x6f,
  SendUnitData: 0x70,
} as const;

export const EncapsulationStatus = {
  Success: 0x00,
  InvalidCommand: 0x01,
  OutOfMemory: 0x02,
  IncorrectData: 0x03,
  InvalidSession: 0x64,
  InvalidLength: 0x65,
  UnsupportedVersion: 0x69,
} as const;

/** The data of RegisterSession: protocol version 1, no options. */
export const REGISTER_SESSION_DATA: Uint8Array = Uint8Array.of(1, 0, 0, 0);

export interface Frame {
  command: number;
  session: number;
  status: number;
  /** The sender context, which a reply echoes, as two 32-bit halves. */
  context: number;
  contextHigh: number;
  data: Uint8Array;
}

export function encodeFrame(frame: Partial<Frame> & Pick<Frame, 'command'>): Uint8Array {
  const { command, session = 0, status = 0, context = 0, contextHigh = 0, data = NO_BYTES } = frame;
  const writer = new ByteWriter().u16(command).u16(data.length).u32(session).u32(status);
  return writer.u32(context).u32(contextHigh).u32(0).bytes(data).finish();
}

export function decodeFrame(bytes: Uint8Array): Frame {
  const reader = new ByteReader(bytes);
  const command = reader.u16();
  const length = reader.u16();
  const session = reader.u32();
  const status = reader.u32();
  const context = reader.u32();
  const contextHigh = reader.u32();
  reader.u32();
  return { command, session, status, context, contextHigh, data: reader.bytes(length) };
}

/** Cuts a TCP stream into frames by the header's length: they arrive split and joined. */
export class FrameSplitter {
  private waiting = NO_BYTES;

  /** Throws once the stream is out of step; the connection is of no more use then. */
  push(chunk: Uint8Array): Frame[] {
    const bytes = this.waiting.length > 0 ? concat(this.waiting, chunk) : chunk;
    const frames: Frame[] = [];
    let start = 0;
    while (bytes.length - start >= HEADER_SIZE) {
      // No command has a high byte, so this tells other protocols before we wait for their "length".
      if (bytes[start + 1] !== 0) throw malformed('it is not EtherNet/IP');
      const end = start + HEADER_SIZE + (bytes[start + 2] ?? 0) + (bytes[start + 3] ?? 0) * 256;
      if (end > bytes.length) break;
      frames.push(decodeFrame(start === 0 ? bytes : bytes.subarray(start, end)));
      start = end;
    }
    this.waiting = start === bytes.length ? NO_BYTES : bytes.subarray(start);
    return frames;
  }
}
