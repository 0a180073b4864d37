import { getAttribute, NOT_SENT, optional } from '@shared/cip/channel';
import { Service, Status } from '@shared/cip/codes';
import type { CipReply } from '@shared/cip/message';
import { refusalProblem } from '@shared/cip/status';
import { decodeValue, encodeValue, sameValue, type Value } from '@shared/cip/types';
import { byKey, roleValue } from '@shared/encoders/model';
import type { ServiceStep, Step, StepResult, WriteStep } from '@shared/encoders/plan';
import { valueText } from '@shared/encoders/value-text';
import { attemptAsync, differs, isFailure, toProblem, type Problem } from '@shared/problem';
import { sleep } from '@shared/timing';
import type { Device } from '../devices/device';
import { readPosition, samePlace } from './standstill';

/** How often, and how far apart, a device is asked what it holds after a reply was lost. */
const RECOVERY = { tries: 2, pauseMs: 300 };
/** A preset may take a cycle of the firmware to show in the position. */
const PRESET_SETTLING = { tries: 3, pauseMs: 50 };
const WRONG_PLACE: readonly number[] = [
  Status.PathSegmentError,
  Status.PathDestinationUnknown,
  Status.ServiceNotSupported,
  Status.ObjectDoesNotExist,
];

type Verdict = Omit<StepResult, 'step'>;

/** The shaft just before a preset. */
export interface Shaft {
  position: bigint;
  offset: bigint | undefined;
  scale: string;
  turning: boolean;
}

/** What was true just before a step was sent. */
interface Before {
  /** The connection on which the serial number was checked. */
  generation: number;
  /** For a preset. */
  shaft?: Shaft;
}

function keeping(device: Device, step: WriteStep, kept: Value): Pick<StepResult, 'kept' | 'keptText'> {
  const parameter = byKey(device.model, step.key);
  return { kept, keptText: parameter ? valueText(parameter, kept) : String(kept) };
}

/** What the step's attribute holds now, on this very device. */
export async function readStep(device: Device, step: WriteStep): Promise<Value> {
  const generation = await device.stillThere();
  const value = decodeValue(step.type, await getAttribute(device.channel, step.path));
  if (device.channel.generation !== generation) await device.confirm();
  if (byKey(device.model, step.key)) device.remember({ values: { [step.key]: value }, problems: {} });
  return value;
}

/** Reads back a write, and says whether the device holds it. */
export async function verifyWrite(device: Device, step: WriteStep): Promise<Verdict> {
  const kept = keeping(device, step, await readStep(device, step));
  if (sameValue(step.type, kept.kept, step.to)) return { outcome: 'done', ...kept };
  const name = step.kind === 'preset' ? 'The preset' : step.label;
  const { problem } = differs('read-back', `${name} holds ${kept.keptText}, not ${step.toText}.`, {
    cause: 'The device rounded or limited the value, or something else changed it.',
    remedy: 'Choose a value that the device can keep, and write again.',
  });
  return { outcome: 'differs', ...kept, problem };
}

/** A preset is judged by the position. On a turning shaft only the stored value can be checked. */
export async function verifyPreset(device: Device, step: WriteStep, turning: boolean): Promise<Verdict> {
  if (turning) return (await optional(verifyWrite(device, step))) ?? { outcome: 'sent' };
  for (let tries = 1; ; tries++) {
    const position = await readPosition(device);
    const kept = keeping(device, step, position);
    if (position === step.to) return { outcome: 'done', ...kept };
    if (samePlace(device, position, BigInt(step.to))) {
      // So small a difference is the shaft's flicker, unless the device has stored it: then it has rounded.
      const stored = await optional(verifyWrite(device, step));
      return stored?.kept === position ? stored : { outcome: 'done', ...kept };
    }
    if (tries === PRESET_SETTLING.tries) {
      const { problem } = differs('read-back', `The position is ${position}, not ${step.toText}.`, {
        cause: 'The shaft moved, the device restarted, or it did not take the preset.',
        remedy: 'Hold the axis still, and preset again.',
      });
      return { outcome: 'differs', ...kept, problem };
    }
    await sleep(PRESET_SETTLING.pauseMs);
  }
}

/** Whether a write whose reply was lost has happened, by what the device holds now. */
async function inspect(device: Device, step: WriteStep, { shaft }: Before, lost: Problem): Promise<Verdict> {
  if (shaft?.turning) {
    const offset = roleValue(device.model, (await device.readRoles('offset')).values, 'offset');
    if (offset === undefined || shaft.offset === undefined) return { outcome: 'unknown', problem: lost };
    return offset === shaft.offset ? { outcome: 'failed', problem: lost } : { outcome: 'done' };
  }
  const verdict = shaft ? await verifyPreset(device, step, false) : await verifyWrite(device, step);
  const { kept, outcome } = verdict;
  const unchanged = shaft
    ? typeof kept === 'bigint' && samePlace(device, kept, shaft.position)
    : sameValue(step.type, kept, step.from);
  return outcome !== 'done' && unchanged ? { ...verdict, outcome: 'failed', problem: lost } : verdict;
}

/** Tries `ask` again once the device is back. Only reads are ever repeated. */
async function whenBack(device: Device, ask: () => Promise<Verdict>, otherwise: Verdict): Promise<Verdict> {
  for (let tries = 0; tries < RECOVERY.tries && device.state !== 'replaced'; tries++) {
    await sleep(RECOVERY.pauseMs);
    const verdict = await attemptAsync(() => device.confirm().then(ask));
    if (verdict.ok) return verdict.value;
  }
  return otherwise;
}

function uncertain(problem: Problem, what: string): Verdict {
  return {
    outcome: 'unknown',
    problem: { ...problem, message: `${problem.message} It is not known ${what}.` },
  };
}

async function runWrite(device: Device, step: WriteStep, before: Before): Promise<Verdict> {
  const data = encodeValue(step.type, step.to);
  const sent = await attemptAsync(() =>
    device.channel.request(Service.SetAttributeSingle, step.path, data, before),
  );
  if (!sent.ok) {
    const { problem } = sent;
    if (problem.code === NOT_SENT) return { outcome: 'failed', problem };
    if (step.unverified === 'disconnects') return { outcome: 'sent' };
    const unknown = uncertain(problem, `whether "${step.label}" reached the device`);
    return step.unverified
      ? unknown
      : whenBack(device, () => inspect(device, step, before, problem), unknown);
  }
  if (sent.value.status !== Status.Success) {
    const what =
      step.kind === 'preset' ? `the preset to ${step.toText}` : `to set ${step.label} to ${step.toText}`;
    const problem = refusalProblem(sent.value, what);
    return { outcome: 'failed', problem: { ...problem, remedy: step.remedy ?? problem.remedy } };
  }
  if (step.unverified) return { outcome: 'sent' };
  const verify = (): Promise<Verdict> =>
    before.shaft ? verifyPreset(device, step, before.shaft.turning) : verifyWrite(device, step);
  return verify().catch((error: unknown) =>
    whenBack(
      device,
      verify,
      uncertain(toProblem(error), `what it holds: it accepted "${step.label}", but could not be read back`),
    ),
  );
}

async function runService(device: Device, step: ServiceStep, before: Before): Promise<Verdict> {
  let reply: CipReply | undefined;
  try {
    for (const path of step.paths) {
      reply = await device.channel.request(step.service, path, step.data, before);
      if (!WRONG_PLACE.includes(reply.status)) break;
    }
  } catch (error) {
    if (isFailure(error, NOT_SENT)) return { outcome: 'failed', problem: error.problem };
    // A device may go down before it has answered.
    return step.effect === 'reboot'
      ? { outcome: 'sent' }
      : uncertain(toProblem(error), `whether it ran "${step.label}"`);
  }
  if (reply?.status === Status.Success) return { outcome: 'done' };
  return { outcome: 'failed', problem: reply && serviceRefusal(step, reply) };
}

function serviceRefusal(step: ServiceStep, reply: CipReply): Problem {
  const problem = refusalProblem(reply, `"${step.label}"`);
  if (step.effect !== 'save' || !WRONG_PLACE.includes(reply.status)) return problem;
  return {
    ...problem,
    message: 'The device has no Save service.',
    cause: 'Some encoders store each value as it is written.',
    remedy: 'Cycle its power, and check that it has kept the values.',
  };
}

/** Sends one step, once, and finds out what became of it. */
export async function runStep(device: Device, step: Step, before: Before): Promise<StepResult> {
  try {
    const running =
      step.kind === 'service' ? runService(device, step, before) : runWrite(device, step, before);
    return { step, ...(await running) };
  } catch (error) {
    return { step, outcome: 'failed', problem: toProblem(error) };
  }
}
