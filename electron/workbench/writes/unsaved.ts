import { Service } from '@shared/cip/codes';
import type { CipRequest } from '@shared/cip/message';
import { pathText } from '@shared/cip/path';
import { decodeValue, type Value } from '@shared/cip/types';
import { byKey } from '@shared/encoders/model';
import type { StepResult, WriteStep } from '@shared/encoders/plan';
import { attempt } from '@shared/problem';
import type { Device } from '../devices/device';

/** The new value that a write has left in the device, or may have. */
function valueLeft(step: WriteStep, { outcome, kept }: StepResult): Value | undefined {
  if (outcome === 'unknown') return step.to;
  if (outcome === 'done') return step.kind === 'preset' ? step.to : kept;
  return outcome === 'differs' && kept !== step.from ? kept : undefined;
}

/** Keeps a device's "unsaved" mark true after a step of a plan. */
export function trackUnsaved(device: Device, result: StepResult): void {
  const { step, outcome } = result;
  if (step.kind === 'service') {
    if (outcome === 'done' || outcome === 'sent') device.unsaved = {};
    return;
  }
  const value = valueLeft(step, result);
  const needsSave = !step.persistent && device.family?.save && byKey(device.model, step.key);
  if (needsSave && value !== undefined) device.unsaved[step.key] = value;
}

/** The same after a raw message that the device accepted. */
export function trackRawUnsaved(device: Device, { service, path, data }: CipRequest): void {
  const { family, model } = device;
  if (!family?.save || path.classId !== family.classId) return;
  if (service === Service.Save && path.attribute === undefined) device.unsaved = {};
  if (service !== Service.SetAttributeSingle) return;
  const parameter = model.parameters.find((one) => one.path && pathText(one.path) === pathText(path));
  const value = parameter && attempt(() => decodeValue(parameter.type, data));
  if (parameter && value?.ok) device.unsaved[parameter.twinOf ?? parameter.key] = value.value;
}
