import { roleValue } from '@shared/encoders/model';
import { attemptAsync } from '@shared/problem';
import { shortestWay } from '@shared/trend/rollover';
import type { Device } from '../devices/device';

/** Tells a preset by the PLC or another tool from a fault: only a preset moves the offset along with the position. */
export class OffsetWatch {
  private offset: bigint | undefined;

  constructor(private readonly device: Device) {}

  async learn(): Promise<void> {
    const read = await attemptAsync(() => this.device.readRoles('offset'));
    this.offset = read.ok ? roleValue(this.device.model, read.value.values, 'offset') : undefined;
  }

  /** In any doubt it is no preset: a false alarm costs less than a missed fault. */
  async explains(jump: number, range: number | undefined, tolerance: number): Promise<boolean> {
    const before = this.offset;
    await this.learn();
    if (before === undefined || this.offset === undefined || this.offset === before) return false;
    return Math.abs(shortestWay(Number(this.offset - before) - jump, range)) <= tolerance;
  }
}
