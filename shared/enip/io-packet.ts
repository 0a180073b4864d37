import { ByteReader, ByteWriter } from '../bytes';
import { decodeItems, encodeItems, itemData, ItemType } from './common-packet';

export const IO_PORT = 2222;

/** A class 0 or class 1 datagram. */
export interface IoPacket {
  connectionId: number;
  /** Counts datagrams, modulo 2^32. */
  sequence: number;
  /** In class 1 it opens with a 16-bit sequence count; a run/idle header may follow. */
  payload: Uint8Array;
}

export function encodeIoPacket({ connectionId, sequence, payload }: IoPacket): Uint8Array {
  return encodeItems([
    { type: ItemType.SequencedAddress, data: new ByteWriter().u32(connectionId).u32(sequence).finish() },
    { type: ItemType.ConnectedData, data: payload },
  ]);
}

export function decodeIoPacket(datagram: Uint8Array): IoPacket {
  const items = decodeItems(datagram);
  const address = new ByteReader(itemData(items, ItemType.SequencedAddress));
  return {
    connectionId: address.u32(),
    sequence: address.u32(),
    payload: itemData(items, ItemType.ConnectedData),
  };
}
