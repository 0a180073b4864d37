import { pathText } from '@shared/cip/path';
import { sameValue } from '@shared/cip/types';
import type { JournalEntry } from '@shared/encoders/journal-entry';
import { byKey, roleValue } from '@shared/encoders/model';
import type { Guard, GuardCode, Plan, PlanResult, Step, StepResult, WriteStep } from '@shared/encoders/plan';
import { OWNED_GUARD, TURNING_GUARD } from '@shared/encoders/planner';
import { scaleOf } from '@shared/encoders/resolution';
import { attemptAsync, problemText, refused, toProblem, type Failure, type Problem } from '@shared/problem';
import type { Device } from '../devices/device';
import { SCALE_ROLES } from '../devices/monitor';
import type { Change, Journal } from './journal';
import { readStep, runStep, verifyPreset, verifyWrite, type Before } from './run-step';
import { isTurning, readPosition, samePlace } from './standstill';

export interface RunOptions {
  planId: string;
  overrides: readonly GuardCode[];
  journal: Journal;
  onProgress: (steps: StepResult[]) => void;
}

function changedSinceReview(what: string): Failure {
  return refused('stale-plan', `${what} has changed since the review, so this was not written.`, {
    cause: 'Somebody else wrote to the device, it restarted, or the shaft moved.',
    remedy: 'Review again.',
  });
}

/** The one executor: it runs a reviewed plan, and stops at the first step that fails. */
export class PlanRun {
  private readonly results: StepResult[] = [];
  private readonly entries = new Map<StepResult, JournalEntry>();
  /** The connection on which all earlier steps were last seen to hold. Unset once a later write may have disturbed one. */
  private verifiedIn: number | undefined;
  private presetWhileTurning = false;

  constructor(
    private readonly device: Device,
    private readonly plan: Plan,
    private readonly options: RunOptions,
  ) {}

  async run(): Promise<PlanResult> {
    const stopped = await attemptAsync(async () => {
      await this.checkReviewStillHolds();
      for (const step of this.plan.steps) if (!(await this.take(step))) break;
    });
    // After a lost reply the device may have restarted, and dropped what the first steps wrote.
    const reread = this.device.state === 'online' ? await attemptAsync(() => this.recheck()) : undefined;
    const skipped = this.plan.steps
      .slice(this.results.length)
      .map((step): StepResult => ({ step, outcome: 'skipped' }));
    const problems: (Problem | undefined)[] = [
      ...this.results.map(({ problem }) => problem),
      stopped.ok ? undefined : stopped.problem,
      reread?.ok === false ? reread.problem : undefined,
    ];
    return { steps: [...this.results, ...skipped], problem: problems.find(Boolean) };
  }

  private guard({ code, message }: Guard): void {
    if (!this.options.overrides.includes(code)) throw refused(`guard-${code}`, message);
  }

  private async checkReviewStillHolds(): Promise<void> {
    const { device, plan } = this;
    for (const guard of plan.guards) this.guard(guard);
    this.verifiedIn = await device.confirm();
    if (device.owned && plan.steps.some((step) => step.kind !== 'service' || step.effect !== 'save'))
      this.guard(OWNED_GUARD);
    const writes = plan.steps.filter((step): step is WriteStep => step.kind === 'write');
    for (const step of writes) {
      const first = writes.find((other) => pathText(other.path) === pathText(step.path)) === step;
      if (!first || step.from === undefined) continue;
      if (!sameValue(step.type, await readStep(device, step), step.from))
        throw changedSinceReview(step.label);
    }
  }

  /** Gives whether to go on. After a value that differs, plain writes go on, but no preset and no Save. */
  private async take(step: Step): Promise<boolean> {
    const { device, options } = this;
    if (step.kind !== 'write') await this.recheck();
    if (step.kind !== 'write' && this.results.some(({ outcome }) => outcome === 'differs')) return false;
    const shaft = step.kind === 'preset' ? await this.lookAtShaft(step) : undefined;

    const before = { generation: await device.stillThere(), shaft };
    const entry = options.journal.begin(device, this.changeOf(step, before));
    const result = await runStep(device, step, before).catch((error: unknown): StepResult => ({
      step,
      outcome: 'failed',
      problem: toProblem(error),
    }));
    if (step.kind === 'write' && this.results.length > 0) this.verifiedIn = undefined;
    this.results.push(result);
    this.entries.set(result, entry);
    this.record(result);
    return result.outcome !== 'failed' && result.outcome !== 'unknown';
  }

  private async lookAtShaft(step: WriteStep): Promise<Before['shaft']> {
    const { device } = this;
    await device.readRoles(...SCALE_ROLES, 'offset');
    const scale = scaleOf(device.model, device.values);
    if (step.scale !== undefined && step.scale !== scale) throw changedSinceReview('The scaling');
    const turning = await isTurning(device);
    if (turning) this.guard(TURNING_GUARD);
    const position = roleValue(device.model, device.values, 'position') ?? (await readPosition(device));
    if (step.relative && !samePlace(device, position, BigInt(step.from ?? 0)))
      throw changedSinceReview('The position');
    this.presetWhileTurning = turning;
    return { position, offset: roleValue(device.model, device.values, 'offset'), turning };
  }

  /** Reads the finished steps again where a later write or a restart may have undone one. */
  private async recheck(): Promise<void> {
    const { device, results } = this;
    const over = results.some(
      ({ step, outcome }) => outcome === 'sent' || (step.kind === 'service' && outcome === 'done'),
    );
    if (over || results.length === 0) return;
    const generation = await device.stillThere();
    if (generation === this.verifiedIn) return;
    for (const [index, result] of results.entries()) {
      const { step, outcome } = result;
      if (step.kind === 'service' || outcome !== 'done') continue;
      if (
        results.slice(index + 1).some((later) => later.step.kind !== 'service' && later.step.key === step.key)
      )
        continue;
      const verdict = await (step.kind === 'preset'
        ? verifyPreset(device, step, this.presetWhileTurning)
        : verifyWrite(device, step));
      if (verdict.outcome === 'differs') this.record(Object.assign(result, verdict));
    }
    this.verifiedIn = generation;
  }

  private changeOf(step: Step, { shaft }: Before): Change {
    const { planId } = this.options;
    if (step.kind === 'service') return { planId, kind: 'service', label: step.label };
    const { kind, label, key, path, type, from, to, fromText, toText } = step;
    const change = {
      planId,
      kind,
      label,
      key,
      path,
      type,
      from: from?.toString(),
      to: to.toString(),
      fromText,
      toText,
    };
    if (!shaft) return change;
    const position = shaft.position.toString();
    const scale = scaleOf(this.device.model, this.device.values);
    return { ...change, from: position, fromText: position, offset: shaft.offset?.toString(), scale };
  }

  private record(result: StepResult): void {
    const { device, options } = this;
    const { step, outcome, kept, problem } = result;
    const entry = this.entries.get(result);
    if (entry) options.journal.end(entry, outcome, problem && problemText(problem));

    if (step.kind === 'service' && outcome !== 'failed') {
      if (outcome !== 'unknown') device.unsaved = {};
      if (step.effect !== 'save') device.forgetValues();
    } else if (
      step.kind !== 'service' &&
      !step.persistent &&
      device.family?.save &&
      byKey(device.model, step.key)
    ) {
      const held = outcome === 'unknown' || (step.kind === 'preset' && outcome === 'done') ? step.to : kept;
      if (
        held !== undefined &&
        (outcome === 'done' || outcome === 'unknown' || (outcome === 'differs' && held !== step.from))
      )
        device.unsaved[step.key] = held;
    }
    device.changed.emit();
    options.onProgress([...this.results]);
  }
}
