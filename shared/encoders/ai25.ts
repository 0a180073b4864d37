import eds from '../../assets/eds/ai25.eds?raw';
import { ClassId } from '../cip/codes';
import type { Family } from './family';
import { alternating, flashing, led, OFF, steady, type Indicator } from './leds';
import {
  DIAGNOSTIC_ROLES,
  PROFILE_NETWORK_LED,
  PROFILE_ROLES,
  PROFILE_STATUS,
  PROFILE_WARNINGS,
  Velocity,
} from './standard';

function portIndicator(port: number): Indicator {
  return {
    name: `Port ${port}`,
    shows: 'port',
    linkInstance: port,
    lamps: [{ label: `P${port}` }],
    states: [led(OFF, ['no-link']), led(steady('green'), ['link'])],
  };
}

/** The Dynapar AI25. Its manual numbers attributes in decimal. */
export const ai25: Family = {
  id: 'ai25',
  name: 'Dynapar AI25',
  network: 'EtherNetIP',
  eds,
  classId: ClassId.PositionSensor,
  recognise: {
    vendorId: 1505,
    name: /\bAI25\b/i,
    probes: [
      { attribute: 117, size: 4 },
      { attribute: 101, size: 8 },
      { attribute: 113, size: 1 },
    ],
  },
  roles: {
    ...PROFILE_ROLES,
    ...DIAGNOSTIC_ROLES,
    position: { attribute: 117, whenUnscaled: 3 },
    preset: { attribute: 119, whenUnscaled: 19 },
    offset: { attribute: 118, whenUnscaled: 51 },
    endless: { attribute: 106 },
    'velocity-source': { attribute: 110 },
    'ignore-configuration': { attribute: 113 },
  },
  wideRoles: {
    position: { attribute: 101, whenUnscaled: 100 },
    'steps-per-turn': { attribute: 102 },
    'total-range': { attribute: 103 },
    'low-limit': { attribute: 104 },
    'high-limit': { attribute: 105 },
    offset: { attribute: 108 },
    preset: { attribute: 109 },
  },
  clockwise: 0n,
  velocityFormats: [
    Velocity.StepsPerSecond,
    Velocity.StepsPerMs,
    { word: 'steps/10ms', value: 0x0800n, counts: 'steps', seconds: 0.01 },
    { word: 'steps/100ms', value: 0x0801n, counts: 'steps', seconds: 0.1 },
    Velocity.Rps,
    Velocity.Rpm,
  ],
  maxRpm: 10_000,
  endless: {
    name: 'Free Scaling',
    on: 1n,
    off: 0n,
    cost: 'It is assumed, not documented, that the position is lost if the shaft turns far without power.',
  },
  save: [0, 1],
  restore: [0, 1],
  reset: { instances: [0, 1], effect: 'factory-defaults' },
  // Manual section 3.3.2.
  repeatMs: 300,
  configuration: {
    instance: 110,
    zeroMeansDefault: false,
    fields: [
      { role: 'direction', type: 'BOOL' },
      { role: 'scaling', type: 'BOOL' },
      { role: 'steps-per-turn', type: 'UDINT' },
      { role: 'total-range', type: 'UDINT' },
      { role: 'velocity-format', type: 'UINT' },
      { role: 'endless', type: 'USINT' },
      { role: 'velocity-source', type: 'USINT' },
    ],
  },
  io: { maxConnections: 5, minRpiMs: 1, minSharedRpiMs: 2, inputOnlyNeedsConfiguration: false },
  alarms: [
    {
      bit: 12,
      name: 'Checksum error',
      remedy: 'Do not trust the position. Cycle the power; if it comes back, replace the encoder.',
    },
  ],
  // Table 23. Table 24 swaps its minimum and maximum bits.
  warnings: PROFILE_WARNINGS,
  operatingStatus: [
    ...PROFILE_STATUS,
    { bit: 5, name: 'Diagnostic', clear: 'off', set: 'on' },
    { bit: 6, name: 'Scaling type', clear: 'standard', set: 'free' },
  ],
  indicators: [
    {
      name: 'Module status',
      shows: 'module',
      lamps: [{ label: 'MOD' }],
      states: [
        led(OFF, ['no-power'], undefined, 'Check for 7-30 V DC between pins 1 and 3 of the power connector.'),
        led(steady('green'), ['operational']),
        led(
          flashing('green'),
          ['standby', 'no-address'],
          'Standby, not configured, or no IP address.',
          'Give it an address on the Addressing screen, or start the PLC.',
        ),
        led(
          flashing('red'),
          ['warning', 'minor-fault', 'firmware-update'],
          'A warning is active, or a firmware update is running.',
        ),
        led(steady('red'), ['major-fault'], 'A fault, or no IP address: do not trust the position.'),
        led(alternating('green', 'red'), ['self-test']),
      ],
    },
    PROFILE_NETWORK_LED,
    portIndicator(1),
    portIndicator(2),
  ],
  assumptions: [
    'The connection points for input only and listen only are 198 and 199.',
    'Free Scaling does what Endless Shaft does in the OCD.',
    'Save and Restore go to instance 0, else to instance 1.',
  ],
};
