import { ByteReader, ByteWriter } from '../bytes';
import { readIdentity, writeIdentity, type Identity } from '../cip/identity';
import type { SocketAddress } from '../ipv4';
import {
  decodeItems,
  decodeSockaddr,
  encodeItems,
  encodeSockaddr,
  itemData,
  ItemType,
} from './common-packet';

const PROTOCOL_VERSION = 1;
const STATE_UNKNOWN = 0xff;

export interface IdentityItem {
  /** The address that the device believes it has. Behind NAT it is not the one that reaches it. */
  claimed: SocketAddress;
  identity: Identity;
}

/** The data of a ListIdentity reply. */
export function encodeListIdentity({ claimed, identity }: IdentityItem): Uint8Array {
  const writer = new ByteWriter().u16(PROTOCOL_VERSION).bytes(encodeSockaddr(claimed));
  const data = writeIdentity(writer, identity)
    .u8(identity.state ?? STATE_UNKNOWN)
    .finish();
  return encodeItems([{ type: ItemType.Identity, data }]);
}

export function decodeListIdentity(data: Uint8Array): IdentityItem {
  const reader = new ByteReader(itemData(decodeItems(data), ItemType.Identity));
  reader.u16();
  return { claimed: decodeSockaddr(reader.bytes(16)), identity: readIdentity(reader) };
}
