import { isIntegerType } from '../cip/types';
import { readCsv, writeCsv, type CsvRow } from '../csv';
import { byKey, findParameter, isSetting, type Parameter } from '../encoders/model';
import { checkValue, parseValue } from '../encoders/value-text';
import { attempt, invalid, problemText } from '../problem';
import { excerpt } from '../text';
import { kindOf, planText } from './planned';
import type { PlannedDevice, Project } from './project';

const COLUMNS = {
  device: { names: ['Device', 'Device name', 'Encoder'] },
  address: { names: ['Address', 'IP address', 'IP'] },
  key: { names: ['Key'] },
  name: { names: ['Parameter', 'Parameter name'] },
  value: { names: ['Value', 'Plan', 'Planned value'], required: true },
};
type Row = CsvRow<keyof typeof COLUMNS>;

const LISTED_ERRORS = 5;

/** One row for each setting of each device. One that is not planned has an empty value. */
export function writeParameterCsv(project: Project, devices: readonly PlannedDevice[]): string {
  const rows = devices.flatMap((device) =>
    kindOf(project, device)
      .model.parameters.filter(
        (parameter) => isSetting(parameter) && (!parameter.hidden || parameter.key in device.parameters),
      )
      .map((parameter) => [
        device.name,
        device.address,
        parameter.key,
        parameter.name,
        device.parameters[parameter.key],
        parameter.unit,
        parameter.default === undefined ? undefined : planText(parameter, parameter.default),
      ]),
  );
  return writeCsv([['Device', 'Address', 'Key', 'Parameter', 'Value', 'Unit', 'Default'], ...rows]);
}

const plain = (text: string): string => text.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();

function deviceFinder(
  { devices }: Project,
  chosen: readonly PlannedDevice[],
): (row: Row) => readonly PlannedDevice[] {
  const found = new Map<string, readonly PlannedDevice[]>();
  const find = (name: string, address: string): readonly PlannedDevice[] => {
    const named = devices.filter((device) => name !== '' && plain(device.name) === name);
    const addressed = (named.length > 0 ? named : devices).filter(
      (device) => address !== '' && plain(device.address) === address,
    );
    return named.length === 1 ? named : addressed.length > 0 ? addressed : named;
  };
  return ({ cells }) => {
    const [name, address] = [plain(cells.device), plain(cells.address)];
    if (!name && !address) {
      if (chosen.length > 0) return chosen;
      throw invalid('no-device', 'It names no device.', {
        remedy: 'Fill in the column Device, or select the devices first.',
      });
    }
    const matches = found.get(`${name}\n${address}`) ?? find(name, address);
    found.set(`${name}\n${address}`, matches);
    if (matches.length === 1) return matches;
    const label = excerpt(cells.device.trim() || cells.address.trim());
    throw invalid(
      'no-device',
      `The project has ${matches.length > 1 ? 'more than one' : 'no'} device "${label}".`,
    );
  };
}

function cellText(parameter: Parameter, cell: string): string {
  // A spreadsheet shows 4294967296 as 4.29E+09 in a narrow column, and saves what it shows.
  if (isIntegerType(parameter.type) && /^-?\d([.,]\d+)?E\+\d+$/i.test(cell.trim())) {
    throw invalid('rounded', `${parameter.name} is ${cell.trim()}, which a spreadsheet may have rounded.`, {
      remedy: 'Format the column as text, and type all digits.',
    });
  }
  const value = parseValue(parameter, cell);
  checkValue(parameter, value);
  return planText(parameter, value) ?? cell;
}

function takeRow(
  project: Project,
  device: PlannedDevice,
  { cells }: Row,
  texts: Record<string, string>,
): void {
  const { model } = kindOf(project, device);
  const name = cells.key.trim() || cells.name.trim();
  if (!name)
    throw invalid('no-key', 'It names no parameter.', { remedy: 'Fill in the column Key or Parameter.' });
  const named = findParameter(model, name);
  const parameter = byKey(model, named.twinOf ?? named.key) ?? named;
  if (!isSetting(parameter))
    throw invalid('read-only', `${parameter.name} is no setting, so it cannot be planned.`);
  const text = cellText(parameter, cells.value);
  if ((texts[parameter.key] ?? text) !== text)
    throw invalid('conflict', `${parameter.name} of ${device.name} has another value in an earlier line.`);
  texts[parameter.key] = text;
}

export interface CsvImport {
  project: Project;
  /** How many values the file has, and how many of them the plan did not. */
  values: number;
  changed: number;
}

/**
 * Puts a file's values into the plan: all of them, or none if a line is wrong. An empty value changes nothing.
 * A row that names no device is for each of `chosen`.
 */
export function importParameterCsv(
  project: Project,
  bytes: Uint8Array,
  chosen: readonly PlannedDevice[],
): CsvImport {
  const devicesOf = deviceFinder(project, chosen);
  const taken = new Map<PlannedDevice, Record<string, string>>();
  const errors: string[] = [];
  for (const row of readCsv(bytes, COLUMNS).filter(({ cells }) => cells.value.trim() !== '')) {
    const result = attempt(() => {
      for (const device of devicesOf(row)) {
        const texts = taken.get(device) ?? {};
        taken.set(device, texts);
        takeRow(project, device, row, texts);
      }
    });
    if (!result.ok && errors.push(`Line ${row.line}: ${problemText(result.problem)}`) > LISTED_ERRORS) break;
  }
  if (errors.length > 0 || taken.size === 0) {
    const more = errors.length > LISTED_ERRORS ? ' More lines are wrong.' : '';
    throw invalid('csv-lines', 'Nothing was imported.', {
      cause: errors.slice(0, LISTED_ERRORS).join(' ') + more || 'The file has no values.',
    });
  }
  const all = [...taken].flatMap(([device, texts]) =>
    Object.entries(texts).map(([key, text]) => device.parameters[key] !== text),
  );
  const devices = project.devices.map((device) =>
    taken.has(device) ? { ...device, parameters: { ...device.parameters, ...taken.get(device) } } : device,
  );
  return { project: { ...project, devices }, values: all.length, changed: all.filter(Boolean).length };
}
