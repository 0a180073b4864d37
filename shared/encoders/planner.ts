import { Service } from '../cip/codes';
import type { Value } from '../cip/types';
import { invalid, refused } from '../problem';
import { configurationFields } from './configuration';
import { familyOf } from './families';
import type { Family, Role } from './family';
import {
  byKey,
  byRole,
  isWritable,
  pathFor,
  roleValue,
  type DeviceModel,
  type Parameter,
  type Values,
} from './model';
import type { Guard, Plan, ServiceEffect, ServiceStep, Step, WriteStep } from './plan';
import { fullRange, scaleOf } from './resolution';
import { checkEdits, realChanges } from './rules';
import { valueText } from './value-text';

/** A device as it was just read. */
export interface Situation {
  model: DeviceModel;
  values: Values;
  owned: boolean;
  /** Some controller reads it, perhaps without owning it. */
  readByOthers?: boolean;
  turning: boolean;
  /** It holds values that we wrote and that were not saved. */
  unsaved: boolean;
}

const MOVES_POSITION: readonly (Role | undefined)[] = [
  'direction',
  'scaling',
  'steps-per-turn',
  'total-range',
  'endless',
];

export const TURNING_GUARD: Guard = {
  code: 'turning',
  message: 'The shaft is turning, so the preset would land at an unknown place. Stop the axis first.',
};

export const OWNED_GUARD: Guard = {
  code: 'owned',
  message: 'A PLC owns this device and acts on its values, so a change can move the machine.',
};

/** Twins set the same thing, so an edit of one is an edit of the parameter that has the rules. */
export function withoutTwins(model: DeviceModel, edits: Values): Values {
  const merged: Values = {};
  for (const [name, value] of Object.entries(edits)) {
    const key = byKey(model, name)?.twinOf ?? name;
    if (Object.hasOwn(merged, key) && merged[key] !== value)
      throw invalid('conflict', `${key} is given two values.`);
    merged[key] = value;
  }
  return merged;
}

/** A Save stores what is in force already. Every other step may change what a PLC reads. */
export function canMoveMachine(step: Step): boolean {
  return step.kind !== 'service' || step.effect !== 'save';
}

/** Whether the range must be written before the steps a turn, lest the device refuse or clamp the state between. */
function rangeGoesFirst({ model, values }: Situation, after: Values): boolean {
  const [oldSteps, steps] = [values, after].map((state) => roleValue(model, state, 'steps-per-turn'));
  const [oldRange, range] = [values, after].map((state) => roleValue(model, state, 'total-range'));
  if (!oldSteps || !steps) return false;
  if (!model.physical || !oldRange || !range) return steps < oldSteps;
  if (oldRange > fullRange(model.physical, steps)) return true;
  // Many encoders also refuse a range of less than one turn.
  return oldRange < steps && range <= fullRange(model.physical, oldSteps);
}

/** Scaling goes on first and off last, and the preset follows all that moves the position. */
function rank(situation: Situation, after: Values, { role }: Parameter): number {
  const { model, values } = situation;
  const oldHigh = roleValue(model, values, 'high-limit');
  const highFirst = oldHigh !== undefined && (roleValue(model, after, 'low-limit') ?? oldHigh) > oldHigh;
  const ranks: Partial<Record<Role, number>> = {
    scaling: roleValue(model, after, 'scaling') === 0n ? 8 : 0,
    direction: 1,
    endless: roleValue(model, after, 'endless') === familyOf(model)?.endless?.off ? 5 : 1,
    'steps-per-turn': 3,
    'total-range': rangeGoesFirst(situation, after) ? 2 : 4,
    'low-limit': highFirst ? 7 : 5,
    preset: 9,
  };
  return (role && ranks[role]) ?? 6;
}

function writeStep({ model, values }: Situation, after: Values, parameter: Parameter, to: Value): WriteStep {
  const path = pathFor(model, after, parameter);
  if (!path) throw invalid('no-path', `${parameter.name} has no address.`);
  const preset = parameter.role === 'preset';
  const from = preset ? roleValue(model, values, 'position') : values[parameter.key];
  return {
    kind: preset ? 'preset' : 'write',
    key: parameter.key,
    label: preset ? 'Preset the position' : parameter.name,
    path,
    type: parameter.type,
    from,
    to,
    fromText: from === undefined ? undefined : valueText(parameter, from),
    toText: valueText(parameter, to),
    unit: parameter.unit,
    scale: preset ? scaleOf(model, after) : undefined,
    unverified: parameter.writeOnly && !preset ? 'write-only' : undefined,
  };
}

/** Some encoders change one of these along with the other. */
const COUPLED: Partial<Record<Role, Role>> = {
  'steps-per-turn': 'total-range',
  'total-range': 'steps-per-turn',
};

/** The writes in a safe order. Each looks after the value that is coupled to it, unless that is written later. */
function writeSteps(situation: Situation, after: Values, parameters: Parameter[]): WriteStep[] {
  const ordered = parameters.toSorted((a, b) => rank(situation, after, a) - rank(situation, after, b));
  const write = (parameter: Parameter): WriteStep =>
    writeStep(situation, after, parameter, after[parameter.key] ?? '');
  return ordered.map((parameter, index) => {
    const role = parameter.role && COUPLED[parameter.role];
    const other = role && byRole(situation.model, role);
    return other && isWritable(other) && after[other.key] !== undefined && !ordered.includes(other, index)
      ? { ...write(parameter), preserves: write(other) }
      : write(parameter);
  });
}

function serviceStep(family: Family, effect: ServiceEffect, instances: number[]): ServiceStep {
  const [service, label] = {
    save: [Service.Save, 'Save, so that the values survive power-off'] as const,
    restore: [Service.Restore, 'Restore the saved values'] as const,
    reboot: [Service.Reset, 'Reboot'] as const,
    'factory-defaults': [Service.Reset, 'Reset to factory defaults'] as const,
  }[effect];
  return {
    kind: 'service',
    effect,
    label,
    service,
    paths: instances.map((instance) => ({ classId: family.classId, instance })),
  };
}

function overwriteWarning({ model, values, owned }: Situation, changes: Values): string[] {
  if (!owned || roleValue(model, { ...values, ...changes }, 'ignore-configuration') === 1n) return [];
  const names = configurationFields(model).flatMap(({ parameter }) =>
    parameter.key in changes ? [parameter.name] : [],
  );
  if (names.length === 0) return [];
  return [
    `The PLC's configuration data will overwrite ${names.join(', ')} at its next connection. Change it in the PLC too.`,
  ];
}

function savingWarnings(family: Family | undefined, saves: boolean, unsaved: boolean): string[] {
  if (!family)
    return [
      'No Save is sent to this kind of device. Its manual says whether it keeps the values at power-off.',
    ];
  if (!family.save)
    return ['This encoder has no documented Save. Cycle its power to check that it keeps the values.'];
  if (!saves) return ['The values are not saved: they are lost at power-off.'];
  return unsaved ? ['Saving also stores the earlier changes that were not saved.'] : [];
}

/** The plan that gives a device these values. A preset is always saved. Throws where a rule is broken. */
export function planEdits(situation: Situation, wanted: Values, save: boolean): Plan {
  const { model, values } = situation;
  const edits = withoutTwins(model, wanted);
  const changes = realChanges(model, values, edits);
  const readOnly = Object.fromEntries(Object.entries(edits).filter(([key]) => byKey(model, key)?.readOnly));
  const findings = checkEdits(model, values, { ...changes, ...readOnly });
  const errors = findings.filter(({ level }) => level === 'error');
  if (errors.length > 0) throw invalid('rule', errors.map(({ message }) => message).join(' '));

  const after = { ...values, ...changes };
  const parameters = model.parameters.filter(({ key }) => Object.hasOwn(changes, key));
  const steps: Step[] = writeSteps(situation, after, parameters);

  const family = familyOf(model);
  const presets = parameters.some(({ role }) => role === 'preset');
  const warnings = [...findings.map(({ message }) => message), ...overwriteWarning(situation, changes)];
  if (
    model.physicalAssumed &&
    model.physical &&
    parameters.some(({ role }) => role === 'steps-per-turn' || role === 'total-range')
  ) {
    const { stepsPerTurn, turns } = model.physical;
    warnings.push(
      `This encoder cannot report its physical resolution, so ${stepsPerTurn} steps and ${turns} turns are assumed. Compare with its type label, and enter that on the Network tab or with --physical.`,
    );
  }
  if (!presets && parameters.some(({ role }) => MOVES_POSITION.includes(role))) {
    warnings.push(
      'This changes the position that the encoder reports. Preset the axis again before the machine runs.',
    );
  }
  if (steps.length > 0 && situation.readByOthers && !situation.owned) {
    warnings.push(
      'Another program or a PLC reads this device over an I/O connection, and may act on the change.',
    );
  }
  if (steps.length > 0) warnings.push(...savingWarnings(family, save || presets, situation.unsaved));
  if ((save || presets) && family?.save) steps.push(serviceStep(family, 'save', family.save));

  const guards = [
    ...(situation.owned && steps.some(canMoveMachine) ? [OWNED_GUARD] : []),
    ...(presets && situation.turning ? [TURNING_GUARD] : []),
  ];
  return {
    title: presets && parameters.length === 1 ? 'Preset' : 'Write parameters',
    steps,
    warnings,
    guards,
  };
}

export type Maintenance = 'save' | 'restore' | 'reset';

const CONSEQUENCES: Readonly<Record<ServiceEffect, string[]>> = {
  save: [],
  restore: [
    'Values that were not saved are lost. The position changes if the saved scaling or preset differs.',
  ],
  reboot: [
    'The encoder is offline for a few seconds. Saved values stay; those that were not saved are lost.',
  ],
  'factory-defaults': [
    'Every parameter, the preset included, goes back to its factory value. The position changes.',
  ],
};

/** Save, Restore, or what Reset does in this family. */
export function planMaintenance({ model, owned }: Situation, action: Maintenance): Plan {
  const family = familyOf(model);
  const instances = action === 'reset' ? family?.reset?.instances : family?.[action];
  const effect = action === 'reset' ? family?.reset?.effect : action;
  if (!family || !instances || !effect) {
    throw refused('not-offered', `No ${action} service is known for this device, so none is sent.`);
  }
  const step = serviceStep(family, effect, instances);
  const title = effect === 'save' ? 'Save' : step.label;
  return {
    title,
    steps: [step],
    warnings: CONSEQUENCES[effect],
    guards: owned && canMoveMachine(step) ? [OWNED_GUARD] : [],
  };
}
