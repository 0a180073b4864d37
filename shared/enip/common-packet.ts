import { ByteReader, ByteWriter, malformed, NO_BYTES } from '../bytes';
import { ipToNumber, numberToIp, type SocketAddress } from '../ipv4';

export const ItemType = {
  NullAddress: 0x0000,
  Identity: 0x000c,
  ConnectedAddress: 0x00a1,
  ConnectedData: 0x00b1,
  UnconnectedData: 0x00b2,
  Services: 0x0100,
  SockaddrToTarget: 0x8000,
  SockaddrToOriginator: 0x8001,
  SequencedAddress: 0x8002,
} as const;

/** One item of the common packet format. */
export interface Item {
  type: number;
  data: Uint8Array;
}

function writeItems(writer: ByteWriter, items: readonly Item[]): Uint8Array {
  writer.u16(items.length);
  for (const { type, data } of items) writer.u16(type).u16(data.length).bytes(data);
  return writer.finish();
}

function readItems(reader: ByteReader): Item[] {
  const items: Item[] = [];
  for (let count = reader.u16(); count > 0; count--)
    items.push({ type: reader.u16(), data: reader.bytes(reader.u16()) });
  return items;
}

export function encodeItems(items: readonly Item[]): Uint8Array {
  return writeItems(new ByteWriter(), items);
}

export function decodeItems(bytes: Uint8Array): Item[] {
  return readItems(new ByteReader(bytes));
}

/** The data of SendRRData and SendUnitData: an interface handle and a timeout, both zero for CIP, then items. */
export function encodeSendData(items: readonly Item[]): Uint8Array {
  return writeItems(new ByteWriter().zeros(6), items);
}

export function decodeSendData(bytes: Uint8Array): Item[] {
  const reader = new ByteReader(bytes);
  reader.u32();
  reader.u16();
  return readItems(reader);
}

export function itemData(items: readonly Item[], type: number): Uint8Array {
  const item = items.find((candidate) => candidate.type === type);
  if (!item) throw malformed(`the packet has no item of type 0x${type.toString(16)}`);
  return item.data;
}

export function unconnectedItems(message: Uint8Array): Item[] {
  return [
    { type: ItemType.NullAddress, data: NO_BYTES },
    { type: ItemType.UnconnectedData, data: message },
  ];
}

/** A class 3 message. */
export interface ConnectedMessage {
  connectionId: number;
  sequence: number;
  message: Uint8Array;
}

export function connectedItems({ connectionId, sequence, message }: ConnectedMessage): Item[] {
  return [
    { type: ItemType.ConnectedAddress, data: new ByteWriter().u32(connectionId).finish() },
    { type: ItemType.ConnectedData, data: new ByteWriter().u16(sequence).bytes(message).finish() },
  ];
}

export function connectedMessage(items: readonly Item[]): ConnectedMessage {
  const connectionId = new ByteReader(itemData(items, ItemType.ConnectedAddress)).u32();
  const reader = new ByteReader(itemData(items, ItemType.ConnectedData));
  return { connectionId, sequence: reader.u16(), message: reader.rest() };
}

const AF_INET = 2;

/** Sockaddr Info is the one big-endian structure in EtherNet/IP. */
export function encodeSockaddr({ address, port }: SocketAddress): Uint8Array {
  return new ByteWriter().u16be(AF_INET).u16be(port).u32be(ipToNumber(address)).zeros(8).finish();
}

export function decodeSockaddr(bytes: Uint8Array): SocketAddress {
  const reader = new ByteReader(bytes);
  reader.u16be();
  return { port: reader.u16be(), address: numberToIp(reader.u32be()) };
}
