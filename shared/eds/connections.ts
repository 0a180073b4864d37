import { decodeSegments } from '../cip/path';
import { attempt } from '../problem';
import type { Assemblies } from './layout';
import type { EdsAssembly, EdsConnection, EdsFlow, Ownership } from './description';
import type { Entry } from './entry';
import { countOrDefault, findParameter, parameterId, pathBytes, type ParametersById } from './references';
import type { Sheet } from './sheet';

const Field = {
  transport: 0,
  options: 1,
  proxyConfig: 8,
  targetConfig: 10,
  name: 12,
  help: 13,
  path: 14,
} as const;
const FIELD_COUNT = 15;

/** Where a direction has its RPI, size and format fields, and its bits in the options mask. */
const TO_TARGET = { field: 2, formatBit: 8, typeBit: 16 };
const TO_ORIGINATOR = { field: 5, formatBit: 12, typeBit: 20 };
type Direction = typeof TO_TARGET;

/** Where a connection allows several, the least intrusive comes first. */
const OWNERSHIP_BITS: readonly [Ownership, number][] = [
  ['input-only', 25],
  ['listen-only', 24],
  ['exclusive-owner', 26],
];
const FORMATS: Readonly<Record<number, EdsFlow['format']>> = { 0: 'modeless', 3: 'heartbeat', 4: 'run-idle' };

interface Referents {
  parameters: ParametersById;
  assemblies: Assemblies;
}

function hasBit(mask: number, bit: number): boolean {
  return ((mask >>> bit) & 1) === 1;
}

/** A size field and the format field behind it. */
function readData(entry: Entry, index: number, referents: Referents): { size: number; assembly?: string } {
  const format = entry.text(index + 1);
  let assembly: EdsAssembly | undefined;
  if (format !== '' && parameterId(format) === undefined)
    assembly = referents.assemblies.resolve(entry, format);
  const size = countOrDefault(entry, index, referents.parameters) ?? assembly?.size ?? 0;
  return { size, assembly: assembly?.key };
}

function readRpi(entry: Entry, index: number, parameters: ParametersById): EdsFlow['rpiUs'] {
  const id = parameterId(entry.text(index));
  if (id === undefined) {
    const fixed = entry.count(index);
    return fixed ? { default: fixed } : undefined;
  }
  const parameter = findParameter(entry, id, parameters);
  const plain = (value: unknown): number | undefined =>
    typeof value === 'bigint' ? Number(value) : undefined;
  return (
    parameter && { min: plain(parameter.min), max: plain(parameter.max), default: plain(parameter.default) }
  );
}

function readFlow(entry: Entry, { field, formatBit, typeBit }: Direction, referents: Referents): EdsFlow {
  const options = entry.count(Field.options) ?? 0;
  return {
    ...readData(entry, field + 1, referents),
    format: FORMATS[(options >>> formatBit) & 7] ?? 'other',
    multicast: hasBit(options, typeBit + 1),
    pointToPoint: hasBit(options, typeBit + 2),
    rpiUs: readRpi(entry, field, referents.parameters),
  };
}

/** The configuration instance and the two connection points, of which a path may leave some out. */
function readPoints(entry: Entry, path: Uint8Array): (number | undefined)[] {
  const segments = attempt(() => decodeSegments(path));
  if (!segments.ok) return entry.notA('connection path', Field.path) ?? [];
  const found = segments.value.flatMap((segment) =>
    segment.kind === 'instance' || segment.kind === 'point' ? segment : [],
  );
  const [first, second, third] = found.map(({ value }) => value);
  if (found.length > 2) return [first, second, third];
  if (found[0]?.kind === 'instance') return [first, undefined, second];
  return found.length === 2 ? [undefined, first, second] : [undefined, undefined, first];
}

function readPath(entry: Entry, parameters: ParametersById): Uint8Array | undefined {
  if (/^$|SYMBOL_ANSI/i.test(entry.text(Field.path))) return undefined;
  return pathBytes(entry, Field.path, parameters) ?? entry.notA('connection path', Field.path);
}

function readConnection(id: number, entry: Entry, referents: Referents): EdsConnection {
  const { length } = entry.fields;
  if (length < FIELD_COUNT) entry.warn(`has ${length} fields in place of ${FIELD_COUNT}. Check its commas.`);
  const transport = entry.count(Field.transport) ?? 0;
  const path = readPath(entry, referents.parameters);
  const [instance, consumed, produced] = path ? readPoints(entry, path) : [];
  const proxy = readData(entry, Field.proxyConfig, referents);
  const target = readData(entry, Field.targetConfig, referents);
  return {
    id,
    name: entry.label(Field.name) || `Connection ${id}`,
    help: entry.text(Field.help),
    ownership: OWNERSHIP_BITS.find(([, bit]) => hasBit(transport, bit))?.[0],
    transportClasses: [0, 1, 2, 3, 4, 5, 6].filter((bit) => hasBit(transport, bit)),
    toTarget: { ...readFlow(entry, TO_TARGET, referents), point: consumed },
    toOriginator: { ...readFlow(entry, TO_ORIGINATOR, referents), point: produced },
    configuration: { instance, size: proxy.size + target.size, assembly: target.assembly ?? proxy.assembly },
    path,
  };
}

export function readConnections(sheet: Sheet, referents: Referents): EdsConnection[] {
  return [...sheet.numbered('connection')].map(([id, entry]) => readConnection(id, entry, referents));
}
