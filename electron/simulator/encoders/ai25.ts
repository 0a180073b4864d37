import { ByteReader, ByteWriter, sameBytes } from '@shared/bytes';
import { ClassId } from '@shared/cip/codes';
import type { IoProfile, Port, Product } from '../adapter/firmware';
import { connectionRefusal, Reason } from '../adapter/open-request';
import type { CipObjects } from '../objects';
import { ai25Checks, ai25Object } from './ai25-object';
import { Ai25Sensor, type Ai25Setting } from './ai25-sensor';
import { SimulatedEncoder, type EncoderFirmware, type EncoderOptions } from './encoder';

/** Assembly 110 (table 14). */
const CONFIGURATION: [Ai25Setting, 'u8' | 'u16' | 'u32'][] = [
  ['direction', 'u8'],
  ['scaling', 'u8'],
  ['steps', 'u32'],
  ['range', 'u32'],
  ['velocityFormat', 'u16'],
  ['freeScaling', 'u8'],
  ['velocitySource', 'u8'],
];

const TENTH_OF_AN_HOUR_MS = 360_000;

export class Ai25 extends Ai25Sensor implements EncoderFirmware {
  readonly objects: CipObjects = { [ClassId.PositionSensor]: ai25Object(this, () => this.operatingTenths()) };
  readonly plcPoints = { configuration: 110, output: 198, input: 103 };
  readonly ports: Port[] = [{ label: 'Port 1' }, { label: 'Port 2' }];
  readonly diagnostics = true;
  /** Assumed. The OCD moves at once, so that clients meet both kinds. */
  readonly addressNeedsRestart = true;
  readonly maxExplicitConnections = 6;
  readonly io: IoProfile = {
    inputs: {
      1: (atMs) => new ByteWriter().u32(Number(this.unscaledPosition(atMs))).finish(),
      ...Object.fromEntries(
        [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [100 + n, (atMs: number) => this.assembly(n >= 4, n % 4, atMs)]),
      ),
    },
    // Assumed: the manual names no O->T points.
    outputs: { 198: { role: 'input-only', size: 0 }, 199: { role: 'listen-only', size: 0 } },
    configuration: {
      instances: [110],
      read: () => this.configuration(),
      offer: (data, _role, mayChange) => this.configure(data, mayChange),
    },
    maxConnections: 5,
    shortestRpiUs: (connections) => (connections > 1 ? 2000 : 1000),
  };
  /** Up to the last power off. */
  operatedMs = 0;
  private poweredAtMs: number | undefined = performance.now();

  /** Assumed but for the vendor and the device type: the manual gives no product code or revision. */
  product(): Product {
    return {
      vendorId: 1505,
      deviceType: 0x22,
      productCode: 1,
      majorRevision: 1,
      minorRevision: 1,
      productName: 'AI25 Encoder',
    };
  }

  powerOn(): void {
    this.settings.restore();
    this.disc.powerOn();
    this.poweredAtMs = performance.now();
  }

  powerOff(): void {
    this.disc.powerOff();
    this.operatedMs += this.runningMs();
    this.poweredAtMs = undefined;
  }

  resetToFactory(): void {
    this.settings.resetToDefaults();
  }

  private runningMs(): number {
    return this.poweredAtMs === undefined ? 0 : performance.now() - this.poweredAtMs;
  }

  private operatingTenths(): number {
    return Math.floor((this.operatedMs + this.runningMs()) / TENTH_OF_AN_HOUR_MS);
  }

  /** Tables 5 to 12. Each level adds a field: the flags, then the velocity, then the acceleration. */
  private assembly(wide: boolean, level: number, atMs: number): Uint8Array {
    const position = this.position(atMs);
    const writer = new ByteWriter().u32(Number(position));
    if (wide) writer.u32(Number(position >> 32n));
    if (level >= 2) writer.u32(this.velocity(atMs));
    if (level >= 3) writer.u32(this.acceleration(atMs));
    if (level >= 1) writer.u8((this.alarms() ? 1 : 0) | (this.warnings(atMs) ? 2 : 0));
    return writer.finish();
  }

  private configuration(): Uint8Array {
    const writer = new ByteWriter();
    for (const [name, field] of CONFIGURATION) writer[field](Number(this.settings.working[name]));
    return writer.finish();
  }

  /** It overwrites the working values, unless attribute 113 says to ignore it (table 27). */
  private configure(data: Uint8Array, mayChange: boolean): void {
    if (this.settings.working.ignoreConfiguration) return;
    const reader = new ByteReader(data);
    const checks = ai25Checks(this);
    const values = CONFIGURATION.map(([name, field]) => [name, BigInt(reader[field]())] as const);
    if (values.some(([name, value]) => !checks[name]?.(value)))
      throw connectionRefusal(Reason.ConfigurationData);
    if (!mayChange && !sameBytes(data, this.configuration()))
      throw connectionRefusal(Reason.OwnershipConflict);
    Object.assign(this.settings.working, Object.fromEntries(values));
  }
}

export function startAi25(options: EncoderOptions): Promise<SimulatedEncoder<Ai25>> {
  return new SimulatedEncoder(options, (disc, device) => new Ai25(disc, () => device.fault)).start();
}
