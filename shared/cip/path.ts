import { ByteReader, ByteWriter, hexCode, malformed } from '../bytes';

/** The object, and optionally the attribute, that a request addresses. */
export interface CipPath {
  classId: number;
  instance: number;
  attribute?: number;
  member?: number;
}

const LOGICAL = { class: 0x20, instance: 0x24, member: 0x28, point: 0x2c, attribute: 0x30 } as const;
type LogicalKind = keyof typeof LOGICAL;
const LOGICAL_KINDS = Object.keys(LOGICAL) as LogicalKind[];

export interface ElectronicKey {
  vendorId: number;
  deviceType: number;
  productCode: number;
  /** Bit 7 asks for a compatible device rather than the same one. */
  majorRevision: number;
  minorRevision: number;
}

export type Segment =
  | { kind: LogicalKind; value: number }
  /** One hop of a route: leave by `port`, to a slot, a node or an IP address. */
  | { kind: 'port'; port: number; link: number | string }
  | { kind: 'key'; key: ElectronicKey }
  | { kind: 'data'; data: Uint8Array }
  | { kind: 'symbol'; name: string }
  | { kind: 'network'; subtype: number; value: number };

export type Hop = Extract<Segment, { kind: 'port' }>;

function writeLogical(writer: ByteWriter, kind: LogicalKind, value: number): void {
  // Some devices know only the 8-bit form, so take the narrowest that fits.
  if (value <= 0xff) writer.u8(LOGICAL[kind]).u8(value);
  else if (value <= 0xffff) writer.u16(LOGICAL[kind] | 1).u16(value);
  else writer.u16(LOGICAL[kind] | 2).u32(value);
}

function writeHop(writer: ByteWriter, { port, link }: Hop): void {
  const longLink = typeof link === 'string';
  writer.u8(Math.min(port, 15) | (longLink ? 0x10 : 0));
  if (longLink) writer.u8(link.length);
  if (port >= 15) writer.u16(port);
  if (longLink) writer.text(link);
  else writer.u8(link);
}

/** Encodes a padded EPATH, the form that travels in requests. */
export function encodeSegments(segments: readonly Segment[]): Uint8Array {
  const writer = new ByteWriter();
  for (const segment of segments) {
    switch (segment.kind) {
      case 'port':
        writeHop(writer, segment);
        break;
      case 'key': {
        const { vendorId, deviceType, productCode, majorRevision, minorRevision } = segment.key;
        writer
          .u8(0x34)
          .u8(4)
          .u16(vendorId)
          .u16(deviceType)
          .u16(productCode)
          .u8(majorRevision)
          .u8(minorRevision);
        break;
      }
      case 'data':
        writer
          .u8(0x80)
          .u8(Math.ceil(segment.data.length / 2))
          .bytes(segment.data);
        break;
      case 'symbol':
        writer.u8(0x91).u8(segment.name.length).text(segment.name);
        break;
      case 'network':
        writer.u8(0x40 | segment.subtype).u8(segment.value);
        break;
      default:
        writeLogical(writer, segment.kind, segment.value);
    }
    writer.padToWord();
  }
  return writer.finish();
}

function readHop(reader: ByteReader, head: number): Hop {
  const linkLength = head & 0x10 ? reader.u8() : undefined;
  const port = (head & 15) === 15 ? reader.u16() : head & 15;
  return { kind: 'port', port, link: linkLength === undefined ? reader.u8() : reader.text(linkLength) };
}

function readKey(reader: ByteReader): ElectronicKey {
  if (reader.u8() !== 4) throw malformed('an electronic key has an unknown format');
  return {
    vendorId: reader.u16(),
    deviceType: reader.u16(),
    productCode: reader.u16(),
    majorRevision: reader.u8(),
    minorRevision: reader.u8(),
  };
}

function readSegment(reader: ByteReader, padded: boolean): Segment {
  const head = reader.u8();
  if (head < 0x20) return readHop(reader, head);
  if (head === 0x34) return { kind: 'key', key: readKey(reader) };
  if (head === 0x80) return { kind: 'data', data: reader.bytes(reader.u8() * 2) };
  if (head === 0x91) return { kind: 'symbol', name: reader.text(reader.u8()) };
  if (head >= 0x41 && head <= 0x43) return { kind: 'network', subtype: head & 0x1f, value: reader.u8() };
  const kind = LOGICAL_KINDS.find((name) => LOGICAL[name] === (head & 0xfc));
  const format = head & 3;
  if (!kind || format === 3) throw malformed(`the path has the unknown segment ${hexCode(head)}`);
  if (format === 0) return { kind, value: reader.u8() };
  if (padded) reader.u8();
  return { kind, value: format === 1 ? reader.u16() : reader.u32() };
}

/** Decodes an EPATH. EDS link paths are `packed`: they leave the pad bytes out. */
export function decodeSegments(bytes: Uint8Array, form: 'padded' | 'packed' = 'padded'): Segment[] {
  const reader = new ByteReader(bytes);
  const segments: Segment[] = [];
  while (reader.remaining > 0) {
    segments.push(readSegment(reader, form === 'padded'));
    if (form === 'padded' && reader.offset % 2 === 1) reader.u8();
  }
  return segments;
}

export function writePath(writer: ByteWriter, { classId, instance, attribute, member }: CipPath): ByteWriter {
  writeLogical(writer, 'class', classId);
  writeLogical(writer, 'instance', instance);
  if (attribute !== undefined) writeLogical(writer, 'attribute', attribute);
  if (member !== undefined) writeLogical(writer, 'member', member);
  return writer;
}

export function encodePath(path: CipPath): Uint8Array {
  return writePath(new ByteWriter(), path).finish();
}

/** The object that these segments address, or nothing when the class or the instance is missing. */
export function pathOf(segments: readonly Segment[]): CipPath | undefined {
  const found: Partial<Record<LogicalKind, number>> = {};
  for (const segment of segments) {
    if (segment.kind !== 'network' && 'value' in segment) found[segment.kind] = segment.value;
  }
  const instance = found.instance ?? found.point;
  if (found.class === undefined || instance === undefined) return undefined;
  const path: CipPath = { classId: found.class, instance };
  if (found.attribute !== undefined) path.attribute = found.attribute;
  if (found.member !== undefined) path.member = found.member;
  return path;
}

/** Such as `0x23/1/0x10`. Equal paths give equal texts. */
export function pathText({ classId, instance, attribute, member }: CipPath): string {
  const parts = [
    hexCode(classId),
    instance,
    attribute === undefined ? undefined : hexCode(attribute),
    member,
  ];
  return parts.filter((part) => part !== undefined).join('/');
}
