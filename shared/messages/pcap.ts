import { ByteWriter, concat } from '../bytes';
import { ipToNumber, type SocketAddress } from '../ipv4';
import type { Wire } from './packet';

const MAGIC_MICROSECONDS = 0xa1b2c3d4;
const LinkType = { rawIp: 101, socketCan: 227 } as const;
const Protocol = { tcp: 6, udp: 17 } as const;
const IP_HEADER_SIZE = 20;
const PUSH_AND_ACK = 0x18;
const TCP_SEGMENT_SIZE = 1460;
const CAN_DATA_SIZE = 8;

type IpWire = Extract<Wire, { link: 'tcp' | 'udp' }>;

/** The Internet checksum of RFC 1071. */
function checksum(bytes: Uint8Array): number {
  let sum = bytes.reduce((total, byte, i) => total + (i % 2 === 0 ? byte << 8 : byte), 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return ~sum & 0xffff;
}

function withChecksum(bytes: Uint8Array, offset: number, covered = bytes): Uint8Array {
  bytes.set(new ByteWriter().u16be(checksum(covered)).finish(), offset);
  return bytes;
}

function addresses({ from, to }: IpWire): Uint8Array {
  return new ByteWriter().u32be(ipToNumber(from.address)).u32be(ipToNumber(to.address)).finish();
}

function ipPacket(wire: IpWire, payload: Uint8Array): Uint8Array {
  const header = new ByteWriter().u16be(0x4500).u16be(IP_HEADER_SIZE + payload.length);
  header.u32be(0x4000).u8(64).u8(Protocol[wire.link]).u16be(0).bytes(addresses(wire));
  return concat(withChecksum(header.finish(), 10), payload);
}

function udpPacket(wire: IpWire): Uint8Array {
  const header = new ByteWriter().u16be(wire.from.port).u16be(wire.to.port);
  // A checksum of 0 means none.
  return ipPacket(
    wire,
    header
      .u16be(8 + wire.bytes.length)
      .u16be(0)
      .bytes(wire.bytes)
      .finish(),
  );
}

/** `sent` counts the bytes of each direction so far: Wireshark joins segments by these numbers. */
function tcpPackets(wire: IpWire, sent: Map<string, number>): Uint8Array[] {
  const key = (a: SocketAddress, b: SocketAddress): string => `${a.address}:${a.port}>${b.address}:${b.port}`;
  const sequence = sent.get(key(wire.from, wire.to)) ?? 1;
  const acknowledged = sent.get(key(wire.to, wire.from)) ?? 1;
  sent.set(key(wire.from, wire.to), sequence + wire.bytes.length);

  return Array.from({ length: Math.ceil(wire.bytes.length / TCP_SEGMENT_SIZE) }, (_, i) => {
    const start = i * TCP_SEGMENT_SIZE;
    const writer = new ByteWriter().u16be(wire.from.port).u16be(wire.to.port);
    writer
      .u32be(sequence + start)
      .u32be(acknowledged)
      .u8(0x50)
      .u8(PUSH_AND_ACK)
      .u16be(0xffff)
      .zeros(4);
    const segment = writer.bytes(wire.bytes.subarray(start, start + TCP_SEGMENT_SIZE)).finish();
    const pseudoHeader = new ByteWriter().bytes(addresses(wire)).u16be(Protocol.tcp).u16be(segment.length);
    return ipPacket(wire, withChecksum(segment, 16, pseudoHeader.bytes(segment).finish()));
  });
}

function framesOf(wire: Wire, sent: Map<string, number>): Uint8Array[] {
  if (wire.link !== 'can') return wire.link === 'tcp' ? tcpPackets(wire, sent) : [udpPacket(wire)];
  const frame = new ByteWriter().u32be(wire.canId).u8(wire.bytes.length).zeros(3).bytes(wire.bytes);
  return [frame.zeros(CAN_DATA_SIZE - wire.bytes.length).finish()];
}

/**
 * A pcap file of packets that are all IP or all CAN. We see only what sockets carry, so the IP, TCP and
 * UDP headers are made up to fit.
 */
export function encodePcap(packets: readonly (Wire & { atMs: number })[]): Uint8Array {
  const file = new ByteWriter().u32(MAGIC_MICROSECONDS).u16(2).u16(4).zeros(8).u32(0xffff);
  file.u32(packets[0]?.link === 'can' ? LinkType.socketCan : LinkType.rawIp);
  const sent = new Map<string, number>();
  for (const packet of packets) {
    const microseconds = Math.round(packet.atMs * 1000);
    for (const frame of framesOf(packet, sent)) {
      file.u32(Math.floor(microseconds / 1e6)).u32(microseconds % 1e6);
      file.u32(frame.length).u32(frame.length).bytes(frame);
    }
  }
  return file.finish();
}
