import eds from '../../assets/eds/pf-devicenet.eds?raw';
import type { Family } from './family';
import { alternating, flashing, led, OFF, steady } from './leds';

/** The Pepperl+Fuchs DeviceNet encoder. It reports neither its physical resolution, velocity nor offset. */
export const pfDeviceNet: Family = {
  id: 'pf-devicenet',
  name: 'Pepperl+Fuchs DeviceNet',
  network: 'DeviceNet',
  eds,
  classId: 0x66,
  recognise: {
    vendorId: 57,
    probes: [
      { attribute: 0x96, size: 4 },
      { attribute: 0x93, size: 2 },
    ],
  },
  roles: {
    position: { attribute: 0x96 },
    direction: { attribute: 0x92 },
    'steps-per-turn': { attribute: 0x93 },
    'total-range': { attribute: 0x94 },
    preset: { attribute: 0x95 },
  },
  // The 13+12 bits for which the manual's section 3 states its limits.
  assumedPhysical: { stepsPerTurn: 8192n, turns: 4096n },
  clockwise: 1n,
  velocityFormats: [],
  repeatMs: 0,
  alarms: [],
  warnings: [],
  operatingStatus: [],
  indicators: [
    {
      name: 'Module status',
      shows: 'module',
      lamps: [{ label: 'MS' }],
      states: [
        led(OFF, ['no-power'], undefined, 'Check for 24 V between the clamps + and - in the connection cap.'),
        led(steady('green'), ['operational', 'warning']),
        led(
          flashing('green'),
          ['standby'],
          'Its configuration is missing or incomplete.',
          'Write its parameters.',
        ),
        led(
          flashing('red'),
          ['minor-fault'],
          undefined,
          'Check the scaling, and that the switches were not moved.',
        ),
        led(steady('red'), ['major-fault']),
        led(alternating('green', 'red'), ['self-test']),
      ],
    },
    {
      name: 'Network status',
      shows: 'network',
      lamps: [{ label: 'NS' }],
      states: [
        led(
          OFF,
          ['no-power', 'no-link'],
          'Not online: no power, or no other node answers its duplicate MAC ID check.',
          'Check the baud rate switch, the clamps CL and CH, and the resistor at each end of the trunk.',
        ),
        led(steady('green'), ['connected'], 'Online and allocated to a master, which may be this PC.'),
        led(
          flashing('green'),
          ['no-connection'],
          'Online, but no master has allocated it.',
          "Normal without a PLC. Else check that its MAC ID is in the scanner's scan list.",
        ),
        led(
          flashing('red'),
          ['connection-timeout'],
          'Its polled connection has timed out.',
          'Check the cable and the scanner. It clears when the scanner allocates it again.',
        ),
        led(
          steady('red'),
          ['duplicate-address'],
          'Another node has its MAC ID, or bus errors have taken it off the bus.',
          'Check the switches for MAC ID and baud rate, and the wiring. Then cycle its power.',
        ),
        led(alternating('green', 'red'), ['self-test']),
      ],
    },
  ],
  assumptions: [
    'It cannot report its physical resolution. 8192 steps and 4096 turns apply until you enter its type label.',
    'It stores each value as it is written. The manual names no Save, so none is sent.',
    'Its two LEDs are the module and network status of the DeviceNet specification. The manual has no table.',
  ],
};
