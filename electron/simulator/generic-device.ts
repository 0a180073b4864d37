import { gzipSync } from 'node:zlib';
import { ByteWriter, NO_BYTES } from '@shared/bytes';
import { ClassId } from '@shared/cip/codes';
import { decodeValue, encodeValue } from '@shared/cip/types';
import type { Firmware, IoProfile, Product } from './adapter/firmware';
import { SimulatedDevice, type DeviceOptions } from './device';
import { fileObject } from './file-object';
import eds from './generic-device.eds?raw';
import { attributeObject, constant, integer, requireValue, type CipObjects } from './objects';
import { between, oneOf, Settings } from './settings';

const COOLER_CLASS = 0x64;
const MODE_OFF = 0n;
const LONGEST_LOCATION = 24;
/** Temperatures are tenths of a degree. */
const UNCOOLED = 480;
const SWING = 8;
const SWING_MS = 4000;
const FAN_RPM = 2400;

/** A cabinet cooler: no encoder, so only its EDS tells what it has. It keeps each value as it is written. */
export class Cooler implements Firmware {
  readonly settings = new Settings({ mode: 1n, setpoint: 350n, alarms: 3n });
  location = 'Cabinet A1';

  readonly objects: CipObjects = {
    [ClassId.File]: fileObject(gzipSync(eds)),
    [COOLER_CLASS]: attributeObject({
      1: {
        1: this.settings.attribute('mode', 'USINT', oneOf(0, 1, 2)),
        2: this.settings.attribute('setpoint', 'INT', between(100n, 550n)),
        3: this.settings.attribute('alarms', 'BYTE', between(0n, 7n)),
        4: { get: () => encodeValue('SHORT_STRING', this.location), set: (data) => this.setLocation(data) },
        5: integer('INT', () => this.temperature(performance.now())),
        6: constant('REAL', 57.5),
      },
    }),
  };

  readonly io: IoProfile = {
    inputs: {
      100: (atMs) =>
        new ByteWriter()
          .u16(this.temperature(atMs))
          .u16(this.running ? FAN_RPM : 0)
          .finish(),
    },
    outputs: { 198: { role: 'input-only', size: 0 } },
    configuration: { instances: [1], read: () => NO_BYTES, offer: () => undefined },
    maxConnections: 4,
    shortestRpiUs: () => 2000,
  };

  product(): Product {
    return {
      vendorId: 65500,
      deviceType: 0x2b,
      productCode: 7,
      majorRevision: 2,
      minorRevision: 4,
      productName: 'Cabinet cooler',
    };
  }

  private get running(): boolean {
    return this.settings.working.mode !== MODE_OFF;
  }

  private temperature(atMs: number): number {
    const held = this.running ? Number(this.settings.working.setpoint) : UNCOOLED;
    return held + Math.round(SWING * Math.sin(atMs / SWING_MS));
  }

  private setLocation(data: Uint8Array): void {
    const location = String(decodeValue('SHORT_STRING', data));
    requireValue(location.length <= LONGEST_LOCATION);
    this.location = location;
  }
}

export function startCooler(options: DeviceOptions): Promise<SimulatedDevice<Cooler>> {
  return new SimulatedDevice(options, () => new Cooler()).start();
}
