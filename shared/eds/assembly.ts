import { ByteReader } from '../bytes';
import { isIntegerType, readValue, typeInfo, type TypeName, type Value } from '../cip/types';
import { attempt } from '../problem';
import type { EdsMember } from './description';

/**
 * The value of one member of an assembly's data, or nothing where the data is too short for it.
 * A member that is one bit of its parameter gives 0 or 1.
 */
export function readMember(data: Uint8Array, member: EdsMember, type: TypeName): Value | undefined {
  const { bitOffset, bitSize } = member;
  if (bitOffset + bitSize > data.length * 8) return undefined;
  const start = Math.floor(bitOffset / 8);
  if (!isIntegerType(type)) {
    const bytes = data.subarray(start, start + Math.ceil(bitSize / 8));
    const read = attempt(() => readValue(type, new ByteReader(bytes)));
    return read.ok ? read.value : undefined;
  }

  // A member wider than its type is padded at the top.
  const { size, signed } = typeInfo(type);
  const width = Math.min(bitSize, size * 8);
  const bytes = data.subarray(start, Math.ceil((bitOffset + width) / 8));
  const bits = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n) >> BigInt(bitOffset % 8);
  const value = signed && member.bit === undefined ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
  return type === 'BOOL' && value !== 0n ? 1n : value;
}
