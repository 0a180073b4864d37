import { ByteReader, concat, fromHex, hexCode, toHex } from '../bytes';
import { encodeValue, readValue, typeInfo, type TypeName, type Value } from '../cip/types';
import { parseInteger, parseReal } from '../numbers';
import { attempt, invalid } from '../problem';
import { counted } from '../text';

/** The types that the message editor offers. `BYTES` is hex. */
// prettier-ignore
export const DATA_TYPES: readonly TypeName[] = [
  'BYTES', 'BOOL', 'SINT', 'INT', 'DINT', 'LINT', 'USINT', 'UINT', 'UDINT', 'ULINT',
  'BYTE', 'WORD', 'DWORD', 'LWORD', 'REAL', 'LREAL', 'SHORT_STRING', 'STRING', 'STRING2',
];

/** Typed data as bytes. Several numbers are set apart by semicolons, since commas and spaces occur within one. */
export function encodeData(type: TypeName, text: string): Uint8Array {
  const { kind } = typeInfo(type);
  if (kind === 'bytes') return fromHex(text);
  if (kind === 'text') return encodeValue(type, text);
  const items = text.trim() === '' ? [] : text.split(';');
  return concat(
    ...items.map((item) => encodeValue(type, kind === 'real' ? parseReal(item) : parseInteger(item))),
  );
}

function itemText(type: TypeName, value: Value): string {
  const { kind, size } = typeInfo(type);
  if (typeof value === 'string') return `"${value.replace(/\p{Cc}/gu, '·')}"`;
  if (kind === 'bits' || type === 'ENGUNIT') return hexCode(value, size * 2);
  return type === 'REAL' ? String(Number(Number(value).toPrecision(7))) : String(value);
}

/** Data as one or more values of a type. It fails where the size does not fit. */
export function dataText(type: TypeName, data: Uint8Array): string {
  if (typeInfo(type).kind === 'bytes') return toHex(data, ' ');
  const reader = new ByteReader(data);
  const isPad = (): boolean => typeInfo(type).kind === 'text' && reader.offset % 2 === 1 && data.at(-1) === 0;
  const items: string[] = [];
  while (reader.remaining > 1 || (reader.remaining === 1 && !isPad())) {
    const read = attempt(() => readValue(type, reader));
    if (!read.ok) {
      throw invalid('wrong-size', `${counted(data.length, 'byte')} cannot be read as ${type}.`, {
        remedy: 'Choose another type.',
      });
    }
    items.push(itemText(type, read.value));
  }
  return items.join('; ');
}

/** As `dataText`, but in hex where the type is unknown or does not fit. */
export function dataTextOrHex(type: TypeName | undefined, data: Uint8Array): string {
  const text = attempt(() => dataText(type ?? 'BYTES', data));
  return text.ok ? text.value : toHex(data, ' ');
}
