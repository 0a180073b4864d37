import type { Firmware, IoProfile } from '../adapter/firmware';
import { CodeDisc, type Resolution } from '../code-disc';
import { SimulatedDevice, type DeviceOptions } from '../device';
import { Shaft } from '../shaft';

export interface EncoderOptions extends DeviceOptions {
  resolution?: Resolution;
  /** Where the shaft stands at first. */
  turns?: number;
  rpm?: number;
}

export interface EncoderFirmware extends Firmware {
  readonly disc: CodeDisc;
  readonly io: IoProfile;
  /** The connection points that the manual has a PLC use. */
  readonly plcPoints: { configuration: number; output: number; input: number };
  position(atMs?: number): bigint;
}

/** A simulated device with a shaft. */
export class SimulatedEncoder<Kind extends EncoderFirmware = EncoderFirmware> extends SimulatedDevice<Kind> {
  constructor(options: EncoderOptions, makeFirmware: (disc: CodeDisc, device: SimulatedDevice) => Kind) {
    super(options, (device) =>
      makeFirmware(new CodeDisc(new Shaft(options.turns), options.resolution), device),
    );
    this.shaft.turnAt(options.rpm ?? 0);
  }

  get shaft(): Shaft {
    return this.firmware.disc.shaft;
  }

  /** What it would report now. */
  get position(): bigint {
    return this.firmware.position();
  }

  jump(steps: number): void {
    this.firmware.disc.jump(steps);
  }
}

/** A velocity or an acceleration as a DINT, which saturates. */
export function toDint(value: number): number {
  return Math.max(-0x80000000, Math.min(0x7fffffff, Math.round(value))) | 0;
}
