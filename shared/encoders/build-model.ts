import { integerRange, isIntegerType, type TypeName } from '../cip/types';
import type { DeviceDescription, EdsAssembly, EdsParameter } from '../eds/description';
import { FAMILIES, ownDescription } from './families';
import { COMMON_KEYS, type Binding, type Family, type FamilyId, type Physical, type Role } from './family';
import { kebabCase, type DeviceModel, type Parameter, type Values } from './model';
import { assignNamedRoles } from './named-roles';

/** Above this range a preset no longer fits a DINT. */
const NARROW_RANGE = 2n ** 31n;
const UNGROUPED = 'Other';
/** An EDS may give a position or a format the type of a bit string. It is a number all the same. */
const AS_NUMBER: Partial<Record<TypeName, TypeName>> = {
  BYTE: 'USINT',
  WORD: 'UINT',
  DWORD: 'UDINT',
  LWORD: 'ULINT',
};

export interface ModelSource {
  familyId?: FamilyId;
  /** An imported EDS. It wins over the family's own. */
  description?: DeviceDescription;
  physical?: Physical;
  /** Attributes of the family's class that this device turned out not to have. */
  absent?: readonly number[];
  /** It gives its physical turns as a UDINT, where the profile has a UINT. */
  wideTurns?: boolean;
}

function attributeOf(family: Family, { path }: EdsParameter): number | undefined {
  return path?.classId === family.classId && path.instance === 1 ? path.attribute : undefined;
}

function attributesOf(binding: Binding | undefined): number[] {
  return [binding?.attribute, binding?.whenUnscaled, binding?.otherwise].filter(
    (attribute) => attribute !== undefined,
  );
}

/** The assembly that holds each parameter. One from which the whole value can be read is preferred. */
function assembliesByParameter(assemblies: readonly EdsAssembly[]): Map<number, Parameter['assembly']> {
  const found = new Map<number, Parameter['assembly']>();
  for (const { key, name, instance, members } of assemblies) {
    for (const member of members) {
      if (found.get(member.parameterId)?.instance !== undefined) continue;
      found.set(member.parameterId, {
        name: name || key,
        instance: member.bit === undefined ? instance : undefined,
        member,
      });
    }
  }
  return found;
}

function inGroups({ parameters, groups, assemblies }: DeviceDescription): Parameter[] {
  const holders = assembliesByParameter(assemblies);
  // A parameter may be in several groups. It is shown in its first.
  const places = new Map<number, { group: string; order: number }>();
  for (const { name, parameterIds } of groups) {
    for (const id of parameterIds)
      if (!places.has(id)) places.set(id, { group: name || UNGROUPED, order: places.size });
  }
  const order = ({ id }: EdsParameter): number => places.get(id)?.order ?? places.size;
  const ungrouped = places.size > 0 ? UNGROUPED : 'Parameters';
  return parameters
    .toSorted((a, b) => order(a) - order(b))
    .map((parameter) => ({
      ...parameter,
      key: '',
      assembly: parameter.path ? undefined : holders.get(parameter.id),
      group: places.get(parameter.id)?.group ?? ungrouped,
    }));
}

/** The EDS's parameters, and from our own those that the family needs and the EDS leaves out. */
function parametersOf(family: Family, description: DeviceDescription | undefined): Parameter[] {
  const own = inGroups(ownDescription(family.id));
  if (!description) return own;
  const imported = inGroups(description);
  const covered = new Set(imported.map((parameter) => attributeOf(family, parameter)));
  const needed = new Set(
    [...Object.values(family.roles), ...Object.values(family.wideRoles ?? {})].flatMap(attributesOf),
  );
  const lastId = imported.reduce((last, { id }) => Math.max(last, id), 0);
  const added = own
    .filter(
      (parameter) =>
        needed.has(attributeOf(family, parameter) ?? -1) && !covered.has(attributeOf(family, parameter)),
    )
    .map((parameter) => ({ ...parameter, id: lastId + parameter.id, group: 'Not in the EDS' }));
  return [...imported, ...added];
}

function wordsOf(family: Family, role: Role): Record<string, bigint> | undefined {
  if (role === 'direction') return { cw: family.clockwise, ccw: 1n - family.clockwise };
  if (role === 'scaling') return { off: 0n, on: 1n };
  if (role === 'velocity-format')
    return Object.fromEntries(family.velocityFormats.map(({ word, value }) => [word, value]));
  return undefined;
}

function assignRoles(parameters: Parameter[], family: Family, physical: Physical | undefined): void {
  const wide = physical !== undefined && physical.stepsPerTurn * physical.turns > NARROW_RANGE;
  const bindings = { ...family.roles, ...(wide ? family.wideRoles : {}) };
  const at = (attribute: number | undefined): Parameter | undefined =>
    attribute === undefined
      ? undefined
      : parameters.find((parameter) => attributeOf(family, parameter) === attribute);

  for (const [role, binding] of Object.entries(bindings) as [Role, Binding][]) {
    const parameter = at(binding.attribute) ?? at(binding.otherwise);
    if (!parameter) continue;
    parameter.role = role;
    parameter.hidden = false;
    parameter.words = wordsOf(family, role);
    parameter.unscaledPath = at(binding.whenUnscaled)?.path;
    if (!COMMON_KEYS.some((key) => key === role)) continue;
    parameter.key = role;
    const type = AS_NUMBER[parameter.type];
    if (type) Object.assign(parameter, { type, choices: [] });
  }
}

function markTwins(parameters: Parameter[], family: Family): void {
  for (const { role, key, readOnly, unscaledPath } of parameters) {
    if (!role) continue;
    // The unscaled position is worth seeing beside the scaled one.
    const shownToo = readOnly ? unscaledPath?.attribute : undefined;
    const attributes = [family.roles[role], family.wideRoles?.[role]].flatMap(attributesOf);
    for (const other of parameters) {
      const attribute = attributeOf(family, other) ?? -1;
      if (!other.role && attribute !== shownToo && attributes.includes(attribute)) other.twinOf = key;
    }
  }
}

function assignKeys(parameters: Parameter[]): void {
  const taken = new Set(parameters.map(({ key }) => key));
  const counts = new Map<string, number>();
  for (const { name } of parameters) counts.set(kebabCase(name), (counts.get(kebabCase(name)) ?? 0) + 1);
  for (const parameter of parameters.filter(({ key }) => key === '')) {
    const name = kebabCase(parameter.name);
    // A name that two parameters share picks neither. "constructor" is a key of every object.
    const usable =
      counts.get(name) === 1 &&
      !taken.has(name) &&
      !(name in Object.prototype) &&
      !/^(param-\d+)?$/.test(name);
    parameter.key = usable ? name : `param-${parameter.id}`;
  }
}

/** Narrows an EDS's limits, which cover a whole product line, to this encoder. */
function tighten(parameter: Parameter, { stepsPerTurn, turns }: Physical, ownEds: boolean): void {
  const { role } = parameter;
  const range = stepsPerTurn * turns;
  const ceiling = role === 'steps-per-turn' ? stepsPerTurn : role === 'total-range' ? range : range - 1n;
  if (role === 'physical-steps-per-turn' || role === 'physical-turns') parameter.default = undefined;
  if (role !== 'steps-per-turn' && role !== 'total-range' && role !== 'preset' && role !== 'position') return;
  if (!isIntegerType(parameter.type)) return;
  const stated = typeof parameter.max === 'bigint' ? parameter.max : integerRange(parameter.type).max;
  const max = stated < ceiling ? stated : ceiling;
  const floor = role === 'preset' || role === 'position' ? 0n : 1n;
  parameter.max = max;
  if (parameter.min === undefined || parameter.min < floor) parameter.min = floor;
  // From the factory, both are what the type label says.
  if (floor === 1n && (ownEds || typeof parameter.default !== 'bigint' || parameter.default > max))
    parameter.default = max;
}

function join({ familyId, description, physical, absent = [], wideTurns }: ModelSource): DeviceModel {
  const family = familyId && FAMILIES[familyId];
  if (!family) {
    const parameters = description ? inGroups(description) : [];
    assignNamedRoles(parameters);
    assignKeys(parameters);
    if (physical) for (const parameter of parameters) tighten(parameter, physical, false);
    return { physical, parameters };
  }
  const parameters = parametersOf(family, description).filter(
    (parameter) => !absent.includes(attributeOf(family, parameter) ?? -1),
  );
  assignRoles(parameters, family, physical);
  assignKeys(parameters);
  markTwins(parameters, family);
  const turns = parameters.find(({ role }) => role === 'physical-turns');
  if (turns && wideTurns) Object.assign(turns, { type: 'UDINT', max: undefined });
  if (physical) for (const parameter of parameters) tighten(parameter, physical, !description);
  return { familyId, physical, parameters };
}

/** A plant has few kinds of encoder, but a user may try any number of sizes. */
const MOST_VARIANTS = 32;
const WITHOUT_EDS = {};
const built = new WeakMap<object, Map<string, DeviceModel>>();

/**
 * Joins an EDS, a family and an encoder's physical resolution. Any of them may be missing.
 * Like devices share one model, so it must not be changed.
 */
export function buildModel(source: ModelSource): DeviceModel {
  const { familyId, description = WITHOUT_EDS, physical, absent, wideTurns } = source;
  const variants = built.get(description) ?? new Map<string, DeviceModel>();
  built.set(description, variants);
  const key = [familyId, physical?.stepsPerTurn, physical?.turns, absent, wideTurns].join('/');
  const model = variants.get(key) ?? join(source);
  if (variants.size < MOST_VARIANTS) variants.set(key, model);
  return model;
}

/** The factory value of each parameter that has one. */
export function defaultValues({ parameters }: DeviceModel): Values {
  return Object.fromEntries(
    parameters.flatMap((parameter) =>
      parameter.default === undefined ? [] : [[parameter.key, parameter.default]],
    ),
  );
}
