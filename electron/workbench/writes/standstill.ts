import { roleValue } from '@shared/encoders/model';
import { jitterOf, resolutionOf, rpmPerCount } from '@shared/encoders/resolution';
import { ringDistance } from '@shared/numbers';
import { Failure, refused } from '@shared/problem';
import { sleep } from '@shared/timing';
import type { Device } from '../devices/device';

/** In this time a shaft at 0.1 rpm moves two steps of 8192. */
const OBSERVATION_MS = 150;
/** A resting shaft's velocity flickers, but stays far below this. */
const CREEP_RPM = 0.5;

export async function readPosition(device: Device): Promise<bigint> {
  const { values, problems } = await device.readRoles('position');
  if (typeof values.position === 'bigint') return values.position;
  throw problems.position
    ? new Failure(problems.position)
    : refused('no-position', 'This device reports no position.');
}

/** Whether two positions are the same place, a resting shaft's flicker aside. */
export function samePlace({ model, values }: Device, a: bigint, b: bigint): boolean {
  const resolution = resolutionOf(model, values);
  return ringDistance(a, b, resolution?.range) <= jitterOf(resolution);
}

/** Watches the shaft for a moment. The velocity tells what a coarse scaling hides, and the other way round. */
export async function isTurning(device: Device): Promise<boolean> {
  const first = await readPosition(device);
  await sleep(OBSERVATION_MS);
  const { values } = await device.readRoles('velocity');
  const second = await readPosition(device);
  const rpm =
    Number(roleValue(device.model, values, 'velocity') ?? 0n) *
    (rpmPerCount(device.model, device.values) ?? 0);
  return !samePlace(device, first, second) || Math.abs(rpm) > CREEP_RPM;
}
