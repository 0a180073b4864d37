import type { CipPath } from '../cip/path';
import type { TypeName, Value } from '../cip/types';
import type { Problem } from '../problem';

/** Sets one attribute. */
export interface WriteStep {
  /** A preset is a write that moves the position: `from` is the position, and it needs a resting shaft. */
  kind: 'write' | 'preset';
  key: string;
  label: string;
  path: CipPath;
  type: TypeName;
  /** The value that was reviewed. The step does not run if the device holds another by then. */
  from?: Value;
  to: Value;
  fromText?: string;
  toText: string;
  unit?: string;
  /** `write-only`: it cannot be read back. `disconnects`: the device may be gone before it answers. */
  unverified?: 'write-only' | 'disconnects';
  /** What to do if the device refuses it, where the status's own remedy would mislead. */
  remedy?: string;
  /** The device stores it by itself, without Save. */
  persistent?: boolean;
  /** The scale that a preset was planned on. It does not run on another. */
  scale?: string;
  /** A preset that was worked out from `from`. It does not run once the shaft has moved. */
  relative?: boolean;
  /** A value that some devices change along with this one. It is read afterwards, and put back. */
  preserves?: WriteStep;
}

export type ServiceEffect = 'save' | 'restore' | 'reboot' | 'factory-defaults';

/** Calls a service that takes no data, or the data given. */
export interface ServiceStep {
  kind: 'service';
  effect: ServiceEffect;
  label: string;
  service: number;
  /** Tried in turn, while the device says that it has no such object or service. */
  paths: CipPath[];
  data?: Uint8Array;
}

export type Step = WriteStep | ServiceStep;

export const GUARD_CODES = ['turning', 'owned', 'other-kind'] as const;
export type GuardCode = (typeof GUARD_CODES)[number];

/** A reason not to write, which the user may override. */
export interface Guard {
  code: GuardCode;
  message: string;
}

/** Every change to a device is one of these: an ordered list of steps, made without side effects. */
export interface Plan {
  title: string;
  steps: Step[];
  warnings: string[];
  guards: Guard[];
}

export type Outcome =
  /** The device took it, and where it can be read back it holds it. */
  | 'done'
  /** It was sent, and by its nature cannot be confirmed. */
  | 'sent'
  /** The device holds another value than the one written. */
  | 'differs'
  /** It certainly had no effect. */
  | 'failed'
  /** The reply was lost, and the device could not be asked. */
  | 'unknown'
  | 'skipped';

export const OUTCOME_TEXT: Readonly<Record<Outcome, string>> = {
  done: 'Done',
  sent: 'Sent',
  differs: 'Differs',
  failed: 'Not done',
  unknown: 'Unknown',
  skipped: 'Not sent',
};

export interface StepResult {
  step: Step;
  outcome: Outcome;
  /** What the device held afterwards. */
  kept?: Value;
  keptText?: string;
  /** Says that the step's `preserves` had to be written too. */
  putBack?: string;
  problem?: Problem;
}

export interface PlanResult {
  steps: StepResult[];
  /** Absent when every step is done or sent. */
  problem?: Problem;
}

/** A step in one line, such as "Total range: 33554432 -> 8388608". */
export function stepText(step: Step): string {
  return step.kind === 'service' ? step.label : `${step.label}: ${step.fromText ?? '?'} -> ${step.toText}`;
}
