import { invalid } from '../problem';
import { parseInteger } from '../numbers';
import { familyOf } from './families';
import type { Physical, VelocityFormat } from './family';
import { byRole, roleValue, type DeviceModel, type Values } from './model';

/** What the position counts in. */
export interface Resolution {
  stepsPerTurn: bigint;
  range: bigint;
}

/** The range that covers the whole physical travel, and the largest that is allowed: PGA * AU / PAU. */
export function fullRange({ turns }: Physical, stepsPerTurn: bigint): bigint {
  return turns * stepsPerTurn;
}

/** Whether the position runs on where the code disc rolls over, without Endless Shaft. */
export function isSeamless(physical: Physical, { stepsPerTurn, range }: Resolution): boolean {
  return range > 0n && fullRange(physical, stepsPerTurn) % range === 0n;
}

/** The scaled resolution, or the physical one while scaling is off. */
export function resolutionOf(model: DeviceModel, values: Values): Resolution | undefined {
  const { physical } = model;
  const scaled = roleValue(model, values, 'scaling') !== 0n;
  const stepsPerTurn = scaled ? roleValue(model, values, 'steps-per-turn') : physical?.stepsPerTurn;
  const range = scaled
    ? roleValue(model, values, 'total-range')
    : physical && fullRange(physical, physical.stepsPerTurn);
  return stepsPerTurn && range ? { stepsPerTurn, range } : undefined;
}

/** How far a resting shaft's position may flicker: one step, or 1/8192 turn on a finer disc. */
export function jitterOf(resolution: Resolution | undefined): bigint {
  const steps = (resolution?.stepsPerTurn ?? 0n) / 8192n;
  return steps > 1n ? steps : 1n;
}

export function velocityFormatOf(model: DeviceModel, values: Values): VelocityFormat | undefined {
  const formats = familyOf(model)?.velocityFormats ?? [];
  if (!byRole(model, 'velocity-format')) return formats[0];
  const value = roleValue(model, values, 'velocity-format');
  return formats.find((format) => format.value === value);
}

/** The values of the AI25's Velocity Calculation Control (manual table 26). */
const VelocitySource = { Off: 0n, Physical: 1n } as const;

/** What one count of velocity is in turns a minute, where the values tell. */
export function rpmPerCount(model: DeviceModel, values: Values): number | undefined {
  const format = velocityFormatOf(model, values);
  const source = roleValue(model, values, 'velocity-source');
  if (!format || source === VelocitySource.Off) return undefined;
  if (format.counts === 'turns') return 60 / format.seconds;
  const steps = (source === VelocitySource.Physical ? model.physical : resolutionOf(model, values))
    ?.stepsPerTurn;
  return steps ? 60 / format.seconds / Number(steps) : undefined;
}

/** Far above any encoder, and small enough that products of them stay cheap. */
const PHYSICAL_LIMIT = { stepsPerTurn: 2n ** 32n, turns: 2n ** 24n };

/** Reads `STEPSxTURNS`, such as `8192x4096`. */
export function parsePhysical(text: string): Physical {
  const [, steps, turnsText] = /^\s*(0x[0-9a-f]+|[^x×*]+)\s*[x×*]\s*(.+)$/i.exec(text) ?? [];
  const [stepsPerTurn, turns] =
    steps && turnsText ? [parseInteger(steps), parseInteger(turnsText)] : [0n, 0n];
  if (
    stepsPerTurn < 1n ||
    turns < 1n ||
    stepsPerTurn > PHYSICAL_LIMIT.stepsPerTurn ||
    turns > PHYSICAL_LIMIT.turns
  ) {
    throw invalid('bad-physical', `"${text.slice(0, 40)}" is not a physical resolution.`, {
      remedy:
        'Write steps a turn and turns as on the type label, such as 8192x4096, or 8192x1 for a single turn.',
    });
  }
  return { stepsPerTurn, turns };
}

export function physicalText({ stepsPerTurn, turns }: Physical): string {
  return `${stepsPerTurn}x${turns}`;
}

/** A position in the user's unit, with as many decimals as tell one step from the next. */
export function inUserUnit(position: bigint, { stepsPerTurn }: Resolution, unitsPerTurn: number): string {
  const perStep = unitsPerTurn / Number(stepsPerTurn);
  const decimals = Math.min(9, Math.max(0, Math.ceil(-Math.log10(Math.abs(perStep)) - 1e-9)));
  return (Number(position) * perStep).toFixed(decimals);
}

/** Names the scale that positions count in. A preset or an offset means something only on its own scale. */
export function scaleOf(model: DeviceModel, values: Values): string {
  const resolution = resolutionOf(model, values);
  return [roleValue(model, values, 'direction'), resolution?.stepsPerTurn, resolution?.range].join('/');
}
