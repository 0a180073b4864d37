import { ByteReader } from '@shared/bytes';
import { Service, Status } from '@shared/cip/codes';
import type { CipRequest } from '@shared/cip/message';
import type { TypeName } from '@shared/cip/types';
import {
  attributeObject,
  classAttributes,
  constant,
  integer,
  Refusal,
  requireValue,
  type Attribute,
  type Attributes,
  type CipObject,
} from '../objects';
import { between, oneOf, type Check } from '../settings';
import { CHECKSUM_ALARM, VELOCITY_FORMATS, Warning, type Ai25Sensor, type Ai25Setting } from './ai25-sensor';

const COUNTS = 0x1001;
const OneAttribute = { Store: 0x66, Restore: 0x67, Reset: 0x68 } as const;

/** The attributes that are plain settings (tables 16 and 17). Some settings have a 32-bit and a 64-bit one. */
const SETTINGS: Record<number, [Ai25Setting, TypeName]> = {
  12: ['direction', 'BOOL'],
  14: ['scaling', 'BOOL'],
  16: ['steps', 'UDINT'],
  17: ['range', 'UDINT'],
  22: ['lowLimit', 'DINT'],
  23: ['highLimit', 'DINT'],
  25: ['velocityFormat', 'ENGUNIT'],
  27: ['minVelocity', 'DINT'],
  28: ['maxVelocity', 'DINT'],
  32: ['minAcceleration', 'DINT'],
  33: ['maxAcceleration', 'DINT'],
  102: ['steps', 'ULINT'],
  103: ['range', 'ULINT'],
  104: ['lowLimit', 'LINT'],
  105: ['highLimit', 'LINT'],
  106: ['freeScaling', 'USINT'],
  110: ['velocitySource', 'USINT'],
  113: ['ignoreConfiguration', 'USINT'],
};

export function ai25Checks({ disc }: Ai25Sensor): Partial<Record<Ai25Setting, Check>> {
  return {
    direction: oneOf(0, 1),
    scaling: oneOf(0, 1),
    steps: between(1n, disc.stepsPerTurn),
    range: between(1n, disc.range),
    velocityFormat: oneOf(...Object.keys(VELOCITY_FORMATS).map(Number)),
    freeScaling: oneOf(0, 1),
    velocitySource: oneOf(0, 1, 2),
    ignoreConfiguration: oneOf(0, 1),
  };
}

function presetNames(scaled: boolean): [preset: Ai25Setting, offset: Ai25Setting] {
  return scaled ? ['scaledPreset', 'scaledOffset'] : ['preset', 'offset'];
}

function presetAttributes(sensor: Ai25Sensor): Attributes {
  const { settings, disc } = sensor;
  const { working } = settings;
  const scalingOn = (): boolean => working.scaling === 1n;
  const preset = (type: TypeName, scaled: () => boolean): Attribute =>
    integer(
      type,
      () => working[presetNames(scaled())[0]],
      (value) => {
        const [presetName, offsetName] = presetNames(scaled());
        const scaling = sensor.scaling(scaled());
        requireValue(value >= 0n && value < scaling.range);
        // The offset is stored at once, without Save (2.2.25).
        settings.commission({ [presetName]: value, [offsetName]: disc.offsetFor(value, scaling) });
      },
    );
  return {
    19: preset('DINT', () => false),
    51: integer('DINT', () => working.offset),
    108: integer('LINT', () => working[presetNames(scalingOn())[1]]),
    109: preset('LINT', scalingOn),
    118: integer('DINT', () => working.scaledOffset),
    119: preset('DINT', () => true),
  };
}

function readings(sensor: Ai25Sensor, operatingTenths: () => number): Attributes {
  const { disc } = sensor;
  const { working } = sensor.settings;
  const supportedWarnings = Object.values<number>(Warning).reduce((all, bit) => all | bit);
  return {
    3: integer('UDINT', () => sensor.unscaledPosition()),
    11: constant('UINT', disc.turns > 1n ? 2 : 1),
    15: constant('ENGUNIT', COUNTS),
    21: integer('BYTE', () => sensor.positionState()),
    24: integer('DINT', () => sensor.velocity()),
    29: integer('DINT', () => sensor.acceleration()),
    41: integer('BYTE', () => working.direction | (working.scaling << 1n) | (working.freeScaling << 6n)),
    42: constant('UDINT', disc.stepsPerTurn),
    43: constant('UINT', disc.turns),
    44: integer('WORD', () => sensor.alarms()),
    45: constant('WORD', CHECKSUM_ALARM),
    46: integer('BOOL', () => Number(sensor.alarms() !== 0)),
    47: integer('WORD', () => sensor.warnings()),
    48: constant('WORD', supportedWarnings),
    49: integer('BOOL', () => Number(sensor.warnings() !== 0)),
    50: integer('UDINT', operatingTenths),
    100: integer('ULINT', () => sensor.unscaledPosition()),
    101: integer('ULINT', () => sensor.position()),
    107: constant('UDINT', disc.turns),
    117: integer('UDINT', () => sensor.position()),
  };
}

/** Class 0x23 of the AI25, with the services of table 28. */
export function ai25Object(sensor: Ai25Sensor, operatingTenths: () => number): CipObject {
  const { settings } = sensor;
  const checks = ai25Checks(sensor);
  const attributes = { ...readings(sensor, operatingTenths), ...presetAttributes(sensor) };
  for (const [id, [name, type]] of Object.entries(SETTINGS)) {
    attributes[Number(id)] = settings.attribute(name, type, checks[name]);
  }
  const named = ({ path, data }: CipRequest): Ai25Setting[] => {
    const id = path.attribute ?? new ByteReader(data).u8();
    if (SETTINGS[id]) return [SETTINGS[id][0]];
    if (attributes[id]?.set)
      return presetNames(id === 119 || (id === 109 && settings.working.scaling === 1n));
    throw new Refusal(attributes[id] ? Status.AttributeNotSettable : Status.AttributeNotSupported);
  };
  return attributeObject(
    { 0: classAttributes(2), 1: attributes },
    {
      [Service.Reset]: () => settings.resetToDefaults(),
      [Service.Restore]: () => settings.restore(),
      [Service.Save]: () => settings.save(),
      [OneAttribute.Store]: (request) => settings.save(named(request)),
      [OneAttribute.Restore]: (request) => settings.restore(named(request)),
      [OneAttribute.Reset]: (request) => settings.resetToDefaults(named(request)),
    },
  );
}
