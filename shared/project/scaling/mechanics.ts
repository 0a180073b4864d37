import { z } from 'zod';
import type { UserUnit } from '../../contract/devices';
import { parseFraction, type Fraction } from '../../numbers';
import { attempt, problemText } from '../../problem';
import { fraction, over, times, toNumber } from './fraction';

const typed = z.string().max(40);

/** The machine around an encoder, as the user typed it. Lengths are in `unit`; a rotary table is in degrees. */
export const mechanics = z.strictObject({
  kind: z.enum(['rotary', 'wheel', 'screw', 'drum']),
  unit: z.enum(['mm', 'cm', 'm', 'in', 'ft']),
  /** The lead of a screw, or the size of a wheel, pulley or drum. */
  size: typed,
  sizeIs: z.enum(['circumference', 'diameter']),
  /** The gear: the encoder makes `encoderTurns` while the load makes `loadTurns`. */
  encoderTurns: typed,
  loadTurns: typed,
  endless: z.boolean(),
  /** With `endless`, the distance after which the position starts again from 0. It may then be empty. */
  travel: typed,
  resolution: typed,
  /** In turns a minute for a rotary table, else in units a second. It may be empty. */
  topSpeed: typed,
  /** How the encoder's shaft turns while the axis moves forward. */
  direction: z.enum(['cw', 'ccw']),
});

export type Mechanics = z.output<typeof mechanics>;
export type NumberField = 'size' | 'encoderTurns' | 'loadTurns' | 'travel' | 'resolution' | 'topSpeed';

const COMMON = {
  unit: 'mm',
  sizeIs: 'circumference',
  encoderTurns: '1',
  loadTurns: '1',
  topSpeed: '',
  direction: 'cw',
} as const;

/** What each kind of machine starts from. */
export const TYPICAL_MECHANICS: Readonly<Record<Mechanics['kind'], Mechanics>> = {
  rotary: { ...COMMON, kind: 'rotary', size: '', endless: true, travel: '360', resolution: '0.1' },
  wheel: { ...COMMON, kind: 'wheel', size: '500', endless: true, travel: '', resolution: '0.1' },
  screw: { ...COMMON, kind: 'screw', size: '10', endless: false, travel: '1500', resolution: '0.01' },
  drum: { ...COMMON, kind: 'drum', size: '400', endless: false, travel: '20000', resolution: '0.1' },
};

/** The mechanics in exact numbers. */
export interface Axis {
  unit: string;
  /** How far the load moves in one turn of the encoder. */
  perTurn: Fraction;
  /** What one step should be worth. */
  resolution: Fraction;
  /** From end stop to end stop. Absent for an endless axis. */
  travel?: Fraction;
  /** Where an endless axis is to start again from 0. */
  cycle?: Fraction;
  /** Of the encoder's shaft. */
  topRpm?: Fraction;
}

/** Its error is far below one step in the longest travel of any encoder. */
const PI = fraction(3_141_592_653_589_793_238_462_643n, 10n ** 24n);
const FULL_CIRCLE = fraction(360n);
const ONE = fraction(1n);
const [SMALLEST, LARGEST] = [1e-9, 1e12];

export function unitOf({ kind, unit }: Mechanics): string {
  return kind === 'rotary' ? '°' : unit;
}

export type AxisReading = { axis?: Axis; errors: Partial<Record<NumberField, string>> };

/** Gives the axis, or what is wrong with each field. */
export function readAxis(given: Mechanics): AxisReading {
  const errors: AxisReading['errors'] = {};
  const needed = (field: NumberField): Fraction => {
    const read = attempt(() => parseFraction(given[field]));
    const size = read.ok ? toNumber(read.value) : 0;
    if (read.ok && size >= SMALLEST && size <= LARGEST) return read.value;
    if (!read.ok)
      errors[field] = read.problem.code === 'bad-number' ? read.problem.message : problemText(read.problem);
    else errors[field] = size > 0 ? 'No machine has this size.' : 'It must be above 0.';
    return ONE;
  };
  const optional = (field: NumberField): Fraction | undefined =>
    given[field].trim() ? needed(field) : undefined;

  const rotary = given.kind === 'rotary';
  const byDiameter = given.kind !== 'screw' && given.sizeIs === 'diameter';
  const perLoadTurn = rotary ? FULL_CIRCLE : times(needed('size'), byDiameter ? PI : ONE);
  const perTurn = over(times(perLoadTurn, needed('loadTurns')), needed('encoderTurns'));
  const speed = optional('topSpeed');
  const axis: Axis = {
    unit: unitOf(given),
    perTurn,
    resolution: needed('resolution'),
    travel: given.endless ? undefined : needed('travel'),
    cycle: given.endless ? optional('travel') : undefined,
    topRpm: speed && over(times(speed, rotary ? FULL_CIRCLE : fraction(60n)), perTurn),
  };
  return Object.keys(errors).length > 0 ? { errors } : { axis, errors };
}

/** The unit that the live position and the trend show. It holds whatever the scaling is. */
export function userUnit(given: Mechanics | undefined): UserUnit | undefined {
  const axis = given && readAxis(given).axis;
  return axis && { name: axis.unit, perTurn: toNumber(axis.perTurn) };
}
