import { ByteReader, ByteWriter } from '../bytes';

/** The data of a Multiple Service Packet, request and reply alike: a count, offsets, then the messages. */
export function encodeBundle(messages: readonly Uint8Array[]): Uint8Array {
  const writer = new ByteWriter().u16(messages.length);
  let offset = 2 + 2 * messages.length;
  for (const message of messages) {
    writer.u16(offset);
    offset += message.length;
  }
  for (const message of messages) writer.bytes(message);
  return writer.finish();
}

export function decodeBundle(data: Uint8Array): Uint8Array[] {
  const reader = new ByteReader(data);
  const offsets = Array.from({ length: reader.u16() }, () => reader.u16());
  return offsets.map((offset, i) => data.subarray(offset, offsets[i + 1]));
}
