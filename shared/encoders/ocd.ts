import eds from '../../assets/eds/ocd.eds?raw';
import { ClassId } from '../cip/codes';
import type { Family } from './family';
import { alternating, flashing, led, OFF, steady, type Indicator } from './leds';
import { PROFILE_ROLES, PROFILE_STATUS, Velocity } from './standard';

/** Manual section 3, table 2. Link instance 1 is the internal switch. */
function networkIndicator(port: number): Indicator {
  return {
    name: `Network status ${port}`,
    shows: 'network',
    linkInstance: port + 1,
    lamps: [
      { label: `Link${port}`, colour: 'green' },
      { label: `Active${port}`, colour: 'yellow' },
    ],
    states: [
      led(
        OFF,
        ['no-link', 'no-power', 'no-address'],
        'No cable on this port, no IP address, or no power.',
        'If a cable belongs here, check it. Then look at the Stat lamps.',
      ),
      led(steady('green'), ['connected']),
      led(flashing('green'), ['no-connection']),
      led(flashing('yellow'), ['connection-timeout']),
      led(steady('yellow'), ['duplicate-address']),
      led(alternating('yellow', 'green'), ['self-test']),
    ],
  };
}

/** The POSITAL OCD, which Hohner sells too. */
export const ocd: Family = {
  id: 'ocd',
  name: 'POSITAL / Hohner OCD',
  network: 'EtherNetIP',
  eds,
  classId: ClassId.PositionSensor,
  recognise: {
    vendorId: 354,
    name: /\bOCD\b/i,
    probes: [
      { attribute: 0x0a, size: 4 },
      { attribute: 0x65, size: 4 },
    ],
  },
  // Attribute 0x64 switches between generic device and encoder.
  deviceTypes: [0x00, 0x22],
  roles: { ...PROFILE_ROLES, position: { attribute: 0x0a }, endless: { attribute: 0x65 } },
  clockwise: 0n,
  velocityFormats: [
    Velocity.StepsPerSecond,
    Velocity.StepsPerMs,
    Velocity.StepsPerUs,
    Velocity.StepsPerMinute,
    Velocity.Rpm,
  ],
  endless: {
    name: 'Endless Shaft',
    on: 1n,
    off: 0n,
    cost: 'The position is lost if the shaft makes 1024 turns or more without power.',
    unpoweredTurns: 1024,
  },
  save: [0],
  restore: [0],
  reset: { instances: [0, 1], effect: 'reboot' },
  repeatMs: 0,
  configuration: {
    instance: 0x6a,
    zeroMeansDefault: true,
    fields: [
      { role: 'direction', type: 'BOOL' },
      { role: 'scaling', type: 'BOOL' },
      { role: 'steps-per-turn', type: 'UDINT' },
      { role: 'total-range', type: 'UDINT' },
      { role: 'velocity-format', type: 'UINT' },
    ],
  },
  io: { maxConnections: 256, minRpiMs: 1, minSharedRpiMs: 1, inputOnlyNeedsConfiguration: true },
  alarms: [],
  warnings: [],
  operatingStatus: PROFILE_STATUS,
  indicators: [
    {
      name: 'Module status',
      shows: 'module',
      lamps: [
        { label: 'Stat1', colour: 'green' },
        { label: 'Stat2', colour: 'red' },
      ],
      states: [
        led(
          OFF,
          ['no-power'],
          undefined,
          'Check for 10-30 V DC between pins 1 and 3 of the power connector.',
        ),
        led(steady('green'), ['operational']),
        led(flashing('green', 1), ['standby']),
        led(flashing('green', 4), ['no-address']),
        led(flashing('red'), ['minor-fault']),
        led(steady('red'), ['major-fault']),
        led(alternating('red', 'green'), ['self-test']),
      ],
    },
    networkIndicator(1),
    networkIndicator(2),
  ],
  assumptions: [
    'The network lamps of a port without a cable are dark.',
    'Operating status bits follow the CIP encoder profile.',
  ],
};
