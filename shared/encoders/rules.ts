import { sameValue } from '../cip/types';
import { attempt, invalid, problemText } from '../problem';
import { familyOf } from './families';
import type { Role } from './family';
import { byKey, byRole, roleValue, type DeviceModel, type Values } from './model';
import { fullRange, isSeamless, resolutionOf } from './resolution';
import { checkValue } from './value-text';

export interface Finding {
  key: string;
  /** An error stops a write. A warning is shown in the review. */
  level: 'error' | 'warning';
  message: string;
  /** Edits that would settle it. */
  fix?: { label: string; values: Values };
}

interface Edit {
  model: DeviceModel;
  /** The values as they will be. */
  after: Values;
  touches: (...roles: Role[]) => boolean;
}

function keyOf(model: DeviceModel, role: Role): string {
  return byRole(model, role)?.key ?? role;
}

function rangeRules({ model, after, touches }: Edit): Finding[] {
  const { physical } = model;
  const stepsPerTurn = roleValue(model, after, 'steps-per-turn');
  const range = roleValue(model, after, 'total-range');
  if (!physical || !stepsPerTurn || !range || !touches('steps-per-turn', 'total-range', 'scaling', 'endless'))
    return [];
  const scaled = roleValue(model, after, 'scaling') !== 0n;
  const full = fullRange(physical, stepsPerTurn);
  const key = 'total-range';
  if (range > full && (scaled || touches('steps-per-turn', 'total-range'))) {
    const message = `A total range of ${range} is more than ${physical.turns} turns of ${stepsPerTurn} steps give. Set the total range to ${full} or less.`;
    return [{ key, level: 'error', message, fix: { label: `Use ${full}`, values: { [key]: full } } }];
  }
  if (!scaled) {
    if (!touches('steps-per-turn', 'total-range')) return [];
    const message = 'Scaling is off, so steps a turn and total range have no effect.';
    return [
      {
        key: 'scaling',
        level: 'warning',
        message,
        fix: { label: 'Turn scaling on', values: { scaling: 1n } },
      },
    ];
  }
  if (isSeamless(physical, { stepsPerTurn, range })) return [];

  const endless = familyOf(model)?.endless;
  const uneven = `${range} does not divide the ${full} steps of the whole travel`;
  const setting = roleValue(model, after, 'endless');
  if (endless && setting !== undefined && setting !== endless.off) {
    const message = `${uneven}, so only ${endless.name} keeps the position from a jump at the physical zero. ${endless.cost}`;
    return [{ key, level: 'warning', message }];
  }
  const message = `${uneven}, so the position will jump at the physical zero. Choose a divisor${endless ? `, or turn on ${endless.name}` : ''}.`;
  const fix = endless && {
    label: `Turn on ${endless.name}`,
    values: { [keyOf(model, 'endless')]: endless.on },
  };
  return [{ key, level: 'warning', message, fix }];
}

function presetRules({ model, after, touches }: Edit): Finding[] {
  const preset = roleValue(model, after, 'preset');
  const range = resolutionOf(model, after)?.range;
  if (!touches('preset') || preset === undefined || range === undefined || (preset >= 0n && preset < range))
    return [];
  return [
    {
      key: 'preset',
      level: 'error',
      message: `The preset must lie in the total range: 0 to ${range - 1n}, not ${preset}.`,
    },
  ];
}

function limitRules({ model, after, touches }: Edit): Finding[] {
  const low = roleValue(model, after, 'low-limit');
  const high = roleValue(model, after, 'high-limit');
  if (!touches('low-limit', 'high-limit') || low === undefined || high === undefined || low <= high)
    return [];
  const message = `The low limit ${low} is above the high limit ${high}, so every position is out of range.`;
  return [{ key: keyOf(model, 'low-limit'), level: 'warning', message }];
}

/**
 * Checks edits one by one, and against the values that stay. Offline, pass the defaults as `current`.
 * A rule that the edits do not touch is left alone, so that an odd device can still be edited.
 */
export function checkEdits(model: DeviceModel, current: Values, edits: Values): Finding[] {
  const findings: Finding[] = [];
  const valid: Values = {};
  for (const [key, value] of Object.entries(edits)) {
    const result = attempt(() => {
      const parameter = byKey(model, key);
      if (!parameter) throw invalid('unknown-key', `This device has no parameter "${key}".`);
      if (parameter.readOnly) throw invalid('read-only', `${parameter.name} is read only.`);
      if (!parameter.path)
        throw invalid('no-path', `${parameter.name} can be set only through an assembly, by the PLC.`);
      checkValue(parameter, value);
    });
    if (result.ok) valid[key] = value;
    else findings.push({ key, level: 'error', message: problemText(result.problem) });
  }
  const touches = (...roles: Role[]): boolean => roles.some((role) => keyOf(model, role) in valid);
  const edit = { model, after: { ...current, ...valid }, touches };
  // A rule across fields says nothing useful while one of the fields is wrong by itself.
  const wrong = (...roles: Role[]): boolean =>
    findings.some(({ key }) => roles.some((role) => keyOf(model, role) === key));
  const scalingRules = wrong('steps-per-turn', 'total-range')
    ? []
    : [...rangeRules(edit), ...presetRules(edit)];
  return [...findings, ...scalingRules, ...limitRules(edit)];
}

/** The edits that would change something. A preset always does. */
export function realChanges(model: DeviceModel, current: Values, edits: Values): Values {
  return Object.fromEntries(
    Object.entries(edits).filter(([key, value]) => {
      const parameter = byKey(model, key);
      return !parameter || parameter.role === 'preset' || !sameValue(parameter.type, current[key], value);
    }),
  );
}
