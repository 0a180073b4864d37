import eds from '../../assets/eds/standard.eds?raw';
import { ClassId } from '../cip/codes';
import type { Bindings, Family, Flag, StatusBit, VelocityFormat } from './family';
import { alternating, flashing, led, OFF, steady, type Indicator } from './leds';

/** The attributes that every Position Sensor object numbers alike. */
export const PROFILE_ROLES = {
  position: { attribute: 10, otherwise: 3 },
  direction: { attribute: 12 },
  scaling: { attribute: 14 },
  'steps-per-turn': { attribute: 16 },
  'total-range': { attribute: 17 },
  preset: { attribute: 19 },
  velocity: { attribute: 24 },
  'velocity-format': { attribute: 25 },
  'operating-status': { attribute: 41 },
  'physical-steps-per-turn': { attribute: 42 },
  'physical-turns': { attribute: 43 },
  offset: { attribute: 51 },
} satisfies Bindings;

export const DIAGNOSTIC_ROLES = {
  'low-limit': { attribute: 22 },
  'high-limit': { attribute: 23 },
  acceleration: { attribute: 29 },
  alarms: { attribute: 44 },
  warnings: { attribute: 47 },
  'operating-time': { attribute: 50 },
} satisfies Bindings;

/** Engineering unit codes of CIP. */
export const Velocity = {
  StepsPerSecond: { word: 'steps/s', value: 0x1f04n, counts: 'steps', seconds: 1 },
  StepsPerMs: { word: 'steps/ms', value: 0x1f05n, counts: 'steps', seconds: 1e-3 },
  StepsPerUs: { word: 'steps/us', value: 0x1f06n, counts: 'steps', seconds: 1e-6 },
  StepsPerMinute: { word: 'steps/min', value: 0x1f07n, counts: 'steps', seconds: 60 },
  Rps: { word: 'rps', value: 0x1f0en, counts: 'turns', seconds: 1 },
  Rpm: { word: 'rpm', value: 0x1f0fn, counts: 'turns', seconds: 60 },
} satisfies Record<string, VelocityFormat>;

export const PROFILE_STATUS: StatusBit[] = [
  { bit: 0, name: 'Counting', clear: 'increasing', set: 'decreasing' },
  { bit: 1, name: 'Scaling', clear: 'off', set: 'on' },
];

export const PROFILE_WARNINGS: Flag[] = [
  { bit: 3, name: 'Operating time limit reached', remedy: 'Plan to replace the encoder.' },
  { bit: 6, name: 'Below minimum velocity', remedy: 'Check the drive, or lower the minimum velocity.' },
  { bit: 7, name: 'Above maximum velocity', remedy: 'Slow the axis down, or raise the maximum velocity.' },
  {
    bit: 8,
    name: 'Below minimum acceleration',
    remedy: 'Brake more gently, or lower the minimum acceleration.',
  },
  {
    bit: 9,
    name: 'Above maximum acceleration',
    remedy: 'Look for jerks, or raise the maximum acceleration.',
  },
  {
    bit: 10,
    name: 'Outside the position limits',
    remedy: 'Move the axis back, or widen the position limits.',
  },
];

export const PROFILE_NETWORK_LED: Indicator = {
  name: 'Network status',
  shows: 'network',
  lamps: [{ label: 'NET' }],
  states: [
    led(
      OFF,
      ['no-power', 'no-address'],
      'No power, or no IP address.',
      'Check the supply, then give it an address.',
    ),
    led(steady('green'), ['connected']),
    led(flashing('green'), ['no-connection']),
    led(flashing('red'), ['connection-timeout']),
    led(steady('red'), ['duplicate-address']),
    led(alternating('green', 'red'), ['self-test']),
  ],
};

/** Any vendor's encoder with a Position Sensor object, as far as it answers. */
export const standard: Family = {
  id: 'standard',
  name: 'Standard CIP encoder',
  network: 'EtherNetIP',
  eds,
  classId: ClassId.PositionSensor,
  recognise: { probes: [] },
  roles: { ...PROFILE_ROLES, ...DIAGNOSTIC_ROLES },
  clockwise: 0n,
  velocityFormats: Object.values(Velocity),
  save: [0, 1],
  restore: [0, 1],
  // No Reset: it reboots one vendor's encoder and wipes another's.
  repeatMs: 0,
  alarms: [
    {
      bit: 0,
      name: 'Position error',
      remedy: 'Do not trust the position. Cycle the power, then check the preset.',
    },
    { bit: 1, name: 'Diagnostic error', remedy: 'Cycle the power. If it comes back, replace the encoder.' },
  ],
  warnings: PROFILE_WARNINGS,
  operatingStatus: PROFILE_STATUS,
  indicators: [
    {
      name: 'Module status',
      shows: 'module',
      lamps: [{ label: 'MOD' }],
      states: [
        led(OFF, ['no-power']),
        led(steady('green'), ['operational', 'warning']),
        led(flashing('green'), ['standby', 'no-address']),
        led(flashing('red'), ['minor-fault', 'firmware-update']),
        led(steady('red'), ['major-fault']),
        led(alternating('green', 'red'), ['self-test']),
      ],
    },
    PROFILE_NETWORK_LED,
  ],
  assumptions: [
    'Attributes, Save and LEDs are those of the CIP encoder profile. This model may differ.',
    'Without a velocity format, the velocity is in steps/s.',
  ],
};
