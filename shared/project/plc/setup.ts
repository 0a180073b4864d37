import { toHex } from '../../bytes';
import { Service } from '../../cip/codes';
import type { CipPath } from '../../cip/path';
import { typeInfo } from '../../cip/types';
import type { EdsConnection } from '../../eds/description';
import { familyOf } from '../../encoders/families';
import { byRole, pathFor, type DeviceModel, type Values } from '../../encoders/model';
import { valueText } from '../../encoders/value-text';
import { attempt, type Result } from '../../problem';
import {
  connectionOf,
  connectionPath,
  sendsConfiguration,
  type ConnectionSettings,
  type Io,
} from './connection';
import { assemblyLayout, configurationData, configurationLayout, type Field, type Layout } from './layout';

/** A device, planned or live, as a PLC is to see it. */
export interface PlcSubject {
  model: DeviceModel;
  io: Io;
  values: Values;
  name: string;
  address: string;
  /** Absent where the EDS has no connection, as on DeviceNet. */
  settings?: ConnectionSettings;
}

export type Row = [field: string, value: string, remark?: string];

/** One dialog or table of the PLC's software. */
export interface Sheet {
  id: 'module' | 'data' | 'input' | 'preset' | 'save' | 'unity' | 'scanner';
  title: string;
  rows: Row[];
}

export interface PlcSetup {
  sheets: Sheet[];
  /** Absent where the PLC sends none. */
  data?: Result<Uint8Array>;
  /** In hex, as Unity and other tools take it. */
  path?: string;
}

const ELEMENTS = [
  { type: 'DINT', size: 4 },
  { type: 'INT', size: 2 },
] as const;
const BYTE_ELEMENT = { type: 'SINT', size: 1 } as const;
type Element = (typeof ELEMENTS)[number] | typeof BYTE_ELEMENT;
const LONGEST_LOGIX_NAME = 40;

const hex = (value: number): string => value.toString(16).toUpperCase();

/** Logix names have letters, digits and single underscores, and begin with no digit. */
export function logixName(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9]+/g, '_')
    .replace(/^_/, '');
  return (
    plain
      .replace(/^(?=\d)/, '_')
      .slice(0, LONGEST_LOGIX_NAME)
      .replace(/_$/, '') || 'Encoder'
  );
}

/** The widest element that both directions are whole multiples of. */
function elementOf({ toOriginator, toTarget }: EdsConnection): Element {
  return (
    ELEMENTS.find(({ size }) => toOriginator.size % size === 0 && toTarget.size % size === 0) ?? BYTE_ELEMENT
  );
}

function moduleSheet(
  subject: PlcSubject,
  connection: EdsConnection,
  settings: ConnectionSettings,
  configurationSize: number,
): Sheet {
  const { toOriginator, toTarget, configuration } = connection;
  const element = elementOf(connection);
  const sized = (bytes: number): [string, string] => [
    String(bytes / element.size),
    `${element.size * 8}-bit`,
  ];
  const outputs = toTarget.size > 0;
  const rows: Row[] = [
    ['Name', logixName(subject.name)],
    ['Comm Format', `${outputs ? '' : 'Input '}Data - ${element.type}`],
    ['IP Address', subject.address.replace(/[:/].*/, '')],
    ['Input instance', String(toOriginator.point ?? '')],
    ['Input size', ...sized(toOriginator.size)],
    [
      'Output instance',
      String(settings.outputPoint ?? toTarget.point ?? ''),
      outputs ? undefined : 'no data',
    ],
    ...(outputs ? [['Output size', ...sized(toTarget.size)] satisfies Row] : []),
    ['Configuration instance', String(configuration.instance ?? 1)],
    ['Configuration size', String(configurationSize), '8-bit'],
    ['RPI', String(settings.rpiMs), 'ms'],
    ['Use Unicast Connection', settings.multicast ? 'no' : 'yes'],
  ];
  return { id: 'module', title: 'Logix: Generic Ethernet Module', rows };
}

function byteMeaning(fields: Field[], values: Values, index: number): string {
  const meanings = fields.flatMap(({ parameter, bitOffset, bitSize, bit }) => {
    const [first, last] = [Math.floor(bitOffset / 8), Math.floor((bitOffset + bitSize - 1) / 8)];
    if (index < first || index > last) return [];
    if (index > first)
      return [`${parameter.name}, ${index === last ? 'high byte' : `byte ${index - first}`}`];
    const value = values[parameter.key] ?? parameter.default;
    const name = bit === undefined ? parameter.name : `${parameter.name}, bit ${bit}`;
    const shown =
      value === undefined || bit !== undefined ? name : `${name} = ${valueText(parameter, value)}`;
    return [first < last ? `${shown}, low byte` : shown];
  });
  return meanings.join('; ');
}

function dataSheet({ values }: PlcSubject, { fields }: Layout, data: Uint8Array): Sheet {
  const rows = [...data].map((byte, index): Row => [
    `C.Data[${index}]`,
    `16#${hex(byte).padStart(2, '0')}`,
    byteMeaning(fields, values, index),
  ]);
  return { id: 'data', title: 'Logix: configuration bytes', rows };
}

function placeText({ bitOffset, bitSize }: Field, { size }: Element): string {
  const width = size * 8;
  const [first, last] = [Math.floor(bitOffset / width), Math.floor((bitOffset + bitSize - 1) / width)];
  if (last > first) return `I.Data[${first}] to [${last}]`;
  const bit = bitOffset % width;
  return `I.Data[${first}]${bitSize === width ? '' : bitSize === 1 ? `.${bit}` : `.${bit} to .${bit + bitSize - 1}`}`;
}

export function inputLayout({ model, io }: PlcSubject, { toOriginator }: EdsConnection): Layout {
  return assemblyLayout(model, io, toOriginator.assembly, toOriginator.size);
}

function inputSheet(subject: PlcSubject, connection: EdsConnection): Sheet {
  const rows = inputLayout(subject, connection).fields.map((field): Row => [
    placeText(field, elementOf(connection)),
    field.parameter.name,
    `${field.bitSize === 1 ? 'BOOL' : field.type} at byte ${Math.floor(field.bitOffset / 8)}`,
  ]);
  return { id: 'input', title: 'Input layout', rows };
}

function unitySheet(
  { toOriginator, toTarget, name }: EdsConnection,
  { rpiMs, multicast }: ConnectionSettings,
): Sheet {
  const rows: Row[] = [
    ['Connection', name],
    ['Request Packet Interval', String(rpiMs), 'ms'],
    ['Time-out Multiplier', 'x4'],
    ['Input Size', String(toOriginator.size), 'bytes'],
    ['Input Mode', multicast ? 'Multicast' : 'Point to Point'],
    ['Input Type', 'Fixed'],
    ['Trigger Type', 'Cyclic'],
    ['Output Size', String(toTarget.size), 'bytes'],
    ['Output Mode', 'Point to Point'],
    ['Output Type', 'Fixed'],
    ['Priority', 'Scheduled', 'both ways'],
  ];
  return { id: 'unity', title: 'Unity: connection', rows };
}

function scannerSheet({ io }: PlcSubject): Sheet {
  const polled = (direction: string): number =>
    io.deviceNetIo.find((one) => one.direction === direction && one.pollDefault)?.size ?? 0;
  const rows: Row[] = [
    ['Connection', 'Polled'],
    ['Input size', String(polled('input')), 'bytes'],
    ['Output size', String(polled('output')), 'bytes'],
  ];
  return { id: 'scanner', title: 'DeviceNet scanner: scan list', rows };
}

/** Logix takes service, class and attribute in hex, and the instance in decimal. */
function messageRows({ io, name, address }: PlcSubject, type: string, service: number, path: CipPath): Row[] {
  const node = /[/,](\d+)$/.exec(address)?.[1] ?? 'node';
  return [
    ['Message Type', 'CIP Generic'],
    ['Service Type', type],
    ['Service Code', hex(service), 'hex'],
    ['Class', hex(path.classId), 'hex'],
    ['Instance', String(path.instance)],
    [
      'Attribute',
      hex(path.attribute ?? 0),
      (path.attribute ?? 0) > 9 ? `hex (${path.attribute} decimal)` : 'hex',
    ],
    io.network === 'DeviceNet'
      ? ['Path', `Scanner, 2, ${node}`, "with your scanner's name"]
      : ['Path', logixName(name)],
  ];
}

function messageSheets(subject: PlcSubject): Sheet[] {
  const { model, values } = subject;
  const sheets: Sheet[] = [];
  const preset = byRole(model, 'preset');
  const path = preset && pathFor(model, values, preset);
  if (preset && path) {
    const { size } = typeInfo(preset.type);
    const rows: Row[] = [
      ...messageRows(subject, 'Set Attribute Single', Service.SetAttributeSingle, path),
      ['Source Element', size === 8 ? 'a LINT tag' : 'a DINT tag', 'send at standstill only'],
      ['Source Length', String(size), 'bytes'],
    ];
    sheets.push({ id: 'preset', title: 'Logix: MSG for Preset', rows });
  }
  const family = familyOf(model);
  const [instance, otherwise] = family?.save ?? [];
  if (family && instance !== undefined) {
    const rows = messageRows(subject, 'Custom', Service.Save, { classId: family.classId, instance }).map(
      (row): Row =>
        row[0] === 'Instance' && otherwise !== undefined
          ? [row[0], row[1], `assumed; else ${otherwise}`]
          : row,
    );
    sheets.push({
      id: 'save',
      title: 'Logix: MSG for Save',
      rows: [...rows, ['Source Length', '0', 'send after each Preset']],
    });
  }
  return sheets;
}

/** All that has to be typed into the PLC's software for this device. */
export function plcSetup(subject: PlcSubject): PlcSetup {
  const { model, io, values, settings } = subject;
  const connection = settings && connectionOf(io, settings);
  if (!settings || !connection)
    return {
      sheets: [...(io.deviceNetIo.length > 0 ? [scannerSheet(subject)] : []), ...messageSheets(subject)],
    };

  const layout = configurationLayout(model, io, connection);
  const data = sendsConfiguration(connection, settings)
    ? attempt(() => configurationData(model, layout, values))
    : undefined;
  const bytes = data?.ok ? data.value : undefined;
  const path = connectionPath(connection, settings, bytes);
  const sheets = [
    moduleSheet(subject, connection, settings, bytes?.length ?? 0),
    ...(bytes ? [dataSheet(subject, layout, bytes)] : []),
    unitySheet(connection, settings),
    inputSheet(subject, connection),
    ...messageSheets(subject),
  ];
  return {
    sheets: sheets.filter(({ rows }) => rows.length > 0),
    data,
    path: path && toHex(path, ' ').toUpperCase(),
  };
}

/** A sheet as text that a spreadsheet takes as a table. */
export function sheetText({ rows }: Sheet): string {
  return rows.map((row) => row.filter(Boolean).join('\t')).join('\n');
}
