import eds from '../../assets/eds/standard.eds?raw';
import type { Family } from './family';

/** The Pepperl+Fuchs DeviceNet encoder. */
export const pfDeviceNet: Family = {
  id: 'pf-devicenet',
  name: 'Pepperl+Fuchs DeviceNet',
  network: 'DeviceNet',
  eds,
  classId: 0x66,
  recognise: { vendorId: 57, probes: [{ attribute: 0x96, size: 4 }] },
  roles: {
    position: { attribute: 0x96 },
    direction: { attribute: 0x92 },
    'steps-per-turn': { attribute: 0x93 },
    'total-range': { attribute: 0x94 },
    preset: { attribute: 0x95 },
  },
  assumedPhysical: { stepsPerTurn: 8192n, turns: 4096n },
  clockwise: 1n,
  velocityFormats: [],
  repeatMs: 0,
  alarms: [],
  warnings: [],
  operatingStatus: [],
  indicators: [],
  assumptions: [],
};
