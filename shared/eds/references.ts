import { ByteWriter } from '../bytes';
import { decodeSegments, pathOf, type CipPath, type Segment } from '../cip/path';
import { typeInfo } from '../cip/types';
import { attempt } from '../problem';
import type { EdsParameter } from './description';
import type { Entry } from './entry';
import { splitKey } from './sheet';

export type ParametersById = ReadonlyMap<number, EdsParameter>;

/** The N of a field that reads `ParamN` or `[ParamN]`. */
export function parameterId(field: string): number | undefined {
  const key = splitKey(field.replace(/^\[|\]$/g, ''));
  return key?.stem === 'param' ? key.id : undefined;
}

export function findParameter(
  entry: Entry,
  id: number,
  parameters: ParametersById,
): EdsParameter | undefined {
  const parameter = parameters.get(id);
  if (!parameter) entry.warn(`refers to Param${id}, which is not defined.`);
  return parameter;
}

/** The default as a size or an instance number. */
export function defaultCount(parameter: EdsParameter | undefined): number | undefined {
  const value = parameter?.default ?? parameter?.min;
  return typeof value === 'bigint' && value >= 0n && value <= 0xffffffffn ? Number(value) : undefined;
}

/** A field that holds a number, or names a parameter whose default it is. */
export function countOrDefault(entry: Entry, index: number, parameters: ParametersById): number | undefined {
  const id = parameterId(entry.text(index));
  return id === undefined ? entry.count(index) : defaultCount(findParameter(entry, id, parameters));
}

/** A path has at most 255 words. */
const LONGEST_PATH_TEXT = 4096;
/** The heads of segments whose value is one byte, whatever the type of the parameter that gives it. */
const BYTE_SEGMENT = /^(20|24|28|2c|30)$/i;

/** The bytes of a path field, with each `[ParamN]` at its default. Nothing where it is no such path. */
export function pathBytes(entry: Entry, index: number, parameters: ParametersById): Uint8Array | undefined {
  if (entry.text(index).length > LONGEST_PATH_TEXT) return undefined;
  const writer = new ByteWriter();
  const words = entry.text(index).match(/[^\s,[\]]+/g) ?? [];
  for (const [position, word] of words.entries()) {
    const digits = word.replace(/^0x/i, '');
    if (/^[0-9a-f]+$/i.test(digits)) {
      for (const pair of digits.match(/..?/g) ?? []) writer.u8(parseInt(pair, 16));
      continue;
    }
    const id = parameterId(word);
    const parameter = id === undefined ? undefined : findParameter(entry, id, parameters);
    const value = defaultCount(parameter);
    if (!parameter || value === undefined) return undefined;
    const size = BYTE_SEGMENT.test(words[position - 1] ?? '') ? 1 : typeInfo(parameter.type).size;
    if (value >= 256 ** size) return undefined;
    for (let byte = 0; byte < size; byte++) writer.u8(value / 256 ** byte);
  }
  return writer.finish();
}

function isLogical({ kind }: Segment): boolean {
  return ['class', 'instance', 'point', 'attribute', 'member'].includes(kind);
}

/** Link paths are packed by the rules. One that makes no sense so is tried as padded. */
export function linkPath(entry: Entry, index: number, parameters: ParametersById): CipPath | undefined {
  if (entry.text(index) === '') return undefined;
  const bytes = pathBytes(entry, index, parameters);
  for (const form of ['packed', 'padded'] as const) {
    const segments = bytes && attempt(() => decodeSegments(bytes, form));
    const path = segments?.ok && segments.value.every(isLogical) ? pathOf(segments.value) : undefined;
    if (path) return path;
  }
  return entry.notA('path to a class and an instance', index);
}
