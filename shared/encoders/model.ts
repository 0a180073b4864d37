import type { CipPath } from '../cip/path';
import type { Value } from '../cip/types';
import type { EdsMember, EdsParameter } from '../eds/description';
import { invalid } from '../problem';
import type { FamilyId, Physical, Role } from './family';

/** A parameter as the editor and the command line know it: the EDS's facts, plus the family's. */
export interface Parameter extends EdsParameter {
  /** Its name on the command line, in projects and in the journal. */
  key: string;
  role?: Role;
  group: string;
  /** Names for values that are the same in every family, such as `cw`. */
  words?: Record<string, bigint>;
  /** For a parameter without a path: the assembly that holds it, and can be read where it has an instance. */
  assembly?: { name: string; instance?: number; member: EdsMember };
  /** Where the parameter is while scaling is off, if that is elsewhere. */
  unscaledPath?: CipPath;
  /** The key of the parameter that is the same thing in another width. Writes go there, with its rules. */
  twinOf?: string;
}

/** One device's parameters, as plain data. `buildModel` makes it. */
export interface DeviceModel {
  familyId?: FamilyId;
  physical?: Physical;
  /** The device cannot report its physical resolution, and the user has not stated it. */
  physicalAssumed?: boolean;
  /** In the order of the editor: group by group. */
  parameters: Parameter[];
}

/** Values by key. One that is unknown is absent. */
export type Values = Record<string, Value>;

export function kebabCase(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
}

interface Index {
  byKey: Map<string, Parameter>;
  byRole: Map<Role, Parameter>;
}

const indexes = new WeakMap<Parameter[], Index>();

function indexOf({ parameters }: DeviceModel): Index {
  const index = indexes.get(parameters) ?? {
    byKey: new Map(parameters.map((parameter) => [parameter.key, parameter])),
    byRole: new Map(parameters.flatMap((parameter) => (parameter.role ? [[parameter.role, parameter]] : []))),
  };
  indexes.set(parameters, index);
  return index;
}

export function byKey(model: DeviceModel, key: string): Parameter | undefined {
  return indexOf(model).byKey.get(key);
}

export function byRole(model: DeviceModel, role: Role): Parameter | undefined {
  return indexOf(model).byRole.get(role);
}

/** Finds a parameter by its key, its EDS name or `param-N`. Refuses any other name, with the nearest keys. */
export function findParameter(model: DeviceModel, name: string): Parameter {
  const wanted = kebabCase(name);
  const keyed = byKey(model, wanted);
  if (keyed) return keyed;
  const named = model.parameters.filter(
    (parameter) => kebabCase(parameter.name) === wanted || `param-${parameter.id}` === wanted,
  );
  const [found, another] = named;
  if (found && !another && wanted !== '') return found;
  if (another) {
    throw invalid('ambiguous-key', `${named.length} parameters are called "${name.slice(0, 80)}".`, {
      remedy: `Name one of ${named
        .slice(0, 8)
        .map(({ key }) => key)
        .join(', ')}.`,
    });
  }
  const keys = model.parameters.map(({ key }) => key);
  const near = keys.filter((key) =>
    wanted.split('-').some((word) => word.length > 2 && key.includes(word.slice(0, 4))),
  );
  throw invalid('unknown-key', `This device has no parameter "${name.slice(0, 80)}".`, {
    remedy:
      keys.length === 0
        ? 'Import its EDS, or name one with --eds.'
        : `Its keys include ${(near.length > 0 ? near : keys).slice(0, 8).join(', ')}.`,
  });
}

/** The whole-number value of a role, where the device has it and it is known. */
export function roleValue(model: DeviceModel, values: Values, role: Role): bigint | undefined {
  const value = values[byRole(model, role)?.key ?? ''];
  return typeof value === 'bigint' ? value : undefined;
}

/** Where a parameter is, given the device's other values. */
export function pathFor(model: DeviceModel, values: Values, parameter: Parameter): CipPath | undefined {
  return parameter.unscaledPath && roleValue(model, values, 'scaling') === 0n
    ? parameter.unscaledPath
    : parameter.path;
}

export function isReadable(parameter: Parameter): boolean {
  return (parameter.path ?? parameter.assembly?.instance) !== undefined && !parameter.writeOnly;
}

export function isWritable(parameter: Parameter): boolean {
  return parameter.path !== undefined && !parameter.readOnly;
}

/** Whether a parameter belongs in a plan or a backup. The preset does not: writing it moves the position. */
export function isSetting(parameter: Parameter): boolean {
  return isWritable(parameter) && !parameter.writeOnly && !parameter.twinOf && parameter.role !== 'preset';
}
