import type { TypeName } from '../cip/types';
import type { Indicator } from './leds';

export const FAMILY_IDS = ['ocd', 'ai25', 'pf-devicenet', 'standard'] as const;
export type FamilyId = (typeof FAMILY_IDS)[number];

/** Roles that are also keys: on the command line and in projects they have these names in every family. */
export const COMMON_KEYS = [
  'position',
  'velocity',
  'direction',
  'scaling',
  'steps-per-turn',
  'total-range',
  'preset',
  'velocity-format',
  'physical-steps-per-turn',
  'physical-turns',
] as const;

/** What an attribute is for. No EDS can say that. */
export type Role =
  | (typeof COMMON_KEYS)[number]
  | 'offset'
  | 'acceleration'
  | 'alarms'
  | 'warnings'
  | 'operating-status'
  | 'operating-time'
  | 'low-limit'
  | 'high-limit'
  /** Lifts the rule that the range divides the physical travel. */
  | 'endless'
  /** Whether velocity counts physical or scaled steps. */
  | 'velocity-source'
  /** At 1 the device ignores a PLC's configuration data. */
  | 'ignore-configuration';

export interface Binding {
  attribute: number;
  /** Takes its place while scaling is off. */
  whenUnscaled?: number;
  /** Takes its place in a device that lacks it. */
  otherwise?: number;
}

export type Bindings = Partial<Record<Role, Binding>>;

/** What the code disc resolves. */
export interface Physical {
  stepsPerTurn: bigint;
  turns: bigint;
}

export interface VelocityFormat {
  /** Its name on the command line, and the unit that is shown. */
  word: string;
  value: bigint;
  counts: 'steps' | 'turns';
  /** The time that they are counted over. */
  seconds: number;
}

/** An attribute that must answer with this many bytes. */
export interface Probe {
  attribute: number;
  size: number;
}

export interface Flag {
  bit: number;
  name: string;
  remedy: string;
}

export interface StatusBit {
  bit: number;
  name: string;
  clear: string;
  set: string;
}

/** What we know of one kind of encoder, as data. */
export interface Family {
  id: FamilyId;
  name: string;
  network: 'EtherNetIP' | 'DeviceNet';
  /** The text of our own EDS, which stands in until the vendor's is imported. */
  eds: string;
  classId: number;
  /** Clues, since encoders are rebranded and firmware differs. It takes three, the first probe among them. */
  recognise: { vendorId?: number; name?: RegExp; probes: Probe[] };
  /** Device types that it may report, whichever its EDS names. */
  deviceTypes?: number[];
  roles: Bindings;
  /** These replace `roles` where the physical range passes 2^31. */
  wideRoles?: Bindings;
  /** Stands in for a device that cannot report its own. */
  assumedPhysical?: Physical;
  clockwise: 0n | 1n;
  /** The first is that of a device which offers no choice. */
  velocityFormats: VelocityFormat[];
  /** In continuous duty. */
  maxRpm?: number;
  /** `unpoweredTurns`: how far the shaft may turn without power before the position is lost. */
  endless?: { name: string; on: bigint; off: bigint; cost: string; unpoweredTurns?: number };
  /** The instances to try in turn. Without them the service is never sent. */
  save?: number[];
  restore?: number[];
  reset?: { instances: number[]; effect: 'reboot' | 'factory-defaults' };
  /** The shortest pause before the same read or write is repeated. */
  repeatMs: number;
  /** The configuration assembly, field by field. */
  configuration?: { instance: number; fields: { role: Role; type: TypeName }[]; zeroMeansDefault: boolean };
  io?: {
    maxConnections: number;
    /** The shortest RPI in milliseconds with one connection open, and with several. */
    minRpiMs: number;
    minSharedRpiMs: number;
    /** Input only is accepted only with the device's own configuration data. */
    inputOnlyNeedsConfiguration: boolean;
  };
  alarms: Flag[];
  warnings: Flag[];
  operatingStatus: StatusBit[];
  indicators: Indicator[];
  /** What no manual states and no real device has confirmed. The window shows each. */
  assumptions: string[];
}
