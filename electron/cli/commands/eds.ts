import type { Command } from 'commander';
import { revisionText } from '@shared/cip/identity';
import { typeInfo, type Value } from '@shared/cip/types';
import type { DeviceDescription, EdsParameter } from '@shared/eds/description';
import { parseEds } from '@shared/eds/parse';
import { print, rawJson, table } from '../output';
import { readEdsFile } from '../session';

function parameterJson({ id, name, type, min, max, default: initial }: EdsParameter): object {
  const json = (value: Value | undefined): number | string | null =>
    value === undefined ? null : rawJson(type, value);
  return { id, name, type, min: json(min), max: json(max), default: json(initial) };
}

function edsJson(eds: DeviceDescription): object {
  const { vendorId, deviceType, productCode, productName, network, warnings } = eds;
  return {
    vendorId,
    deviceType,
    productCode,
    revision: revisionText(eds),
    productName,
    network,
    parameters: eds.parameters.map(parameterJson),
    connections: eds.connections.map(({ name }) => ({ name })),
    warnings,
  };
}

function parameterRow({ id, name, type, min, max, default: initial, unit, scaling }: EdsParameter): string[] {
  const values = [min, max, initial].map((value) => String(value ?? ''));
  const unitText = typeInfo(type).kind === 'text' ? 'characters' : scaling ? 'unscaled' : unit;
  return [String(id), name, type, ...values, unitText];
}

function edsReport(eds: DeviceDescription): string {
  const identity = table([
    ['product', eds.productName],
    ['vendor', `${eds.vendorName} (${eds.vendorId})`],
    ['device type', String(eds.deviceType)],
    ['product code', String(eds.productCode)],
    ['revision', revisionText(eds)],
    ['network', eds.network],
  ]);
  const heading = ['id', 'name', 'type', 'min', 'max', 'default', 'unit'];
  const part = (title: string, count: number, body: string): string =>
    count === 0 ? `${title}: none` : `${title}: ${count}\n${body}`;
  return [
    identity,
    part('parameters', eds.parameters.length, table([heading, ...eds.parameters.map(parameterRow)])),
    part(
      'connections',
      eds.connections.length,
      table(eds.connections.map(({ id, name }) => [String(id), name])),
    ),
    part('warnings', eds.warnings.length, table(eds.warnings.map((w) => [`line ${w.line}`, w.message]))),
  ].join('\n\n');
}

export function registerEds(program: Command): void {
  program
    .command('eds')
    .description('read and check an EDS file')
    .argument('<file>')
    .action(async (file: string, _options: object, command: Command) => {
      const eds = parseEds(await readEdsFile(file));
      print(command, edsJson(eds), () => edsReport(eds));
    });
}
