import type { Relation } from '@shared/addressing/relations';
import type { Assignment, AssignStep } from '@shared/contract/addressing';
import { cancelled, toProblem } from '@shared/problem';
import { Signal } from '@shared/timing';

/** What a step found, or why there was nothing for it to do. */
export type Finding = { detail?: string; skipped?: boolean } | void;

export interface FlowStep {
  label: string;
  run(signal: AbortSignal): Promise<Finding>;
}

/** Runs steps in order, shows the state of each, and can go on from one that failed. */
export class AssignFlow {
  readonly stepChanged = new Signal<AssignStep>();
  deviceId: string | undefined;
  private readonly entries: { step: FlowStep; view: AssignStep }[];
  private running: { abort: AbortController; done: Promise<void> } | undefined;

  constructor(
    readonly relation: Relation,
    makeSteps: (flow: AssignFlow) => FlowStep[],
  ) {
    this.entries = makeSteps(this).map((step) => ({ step, view: { label: step.label, state: 'waiting' } }));
  }

  view(): Assignment {
    const steps = this.entries.map(({ view }) => view);
    const problem = steps.find(({ state }) => state === 'failed')?.problem;
    const state = this.running ? 'running' : problem ? 'failed' : 'done';
    return {
      mac: this.relation.mac,
      address: this.relation.address,
      state,
      steps,
      deviceId: this.deviceId,
      problem,
    };
  }

  /** Starts, or goes on. */
  start(): void {
    if (this.running) return;
    const abort = new AbortController();
    this.running = { abort, done: this.runSteps(abort.signal).finally(() => (this.running = undefined)) };
  }

  async outcome(): Promise<Assignment> {
    await this.running?.done;
    return this.view();
  }

  /** A write that is under way runs to its end. */
  async cancel(): Promise<void> {
    this.running?.abort.abort();
    await this.running?.done;
  }

  private async runSteps(signal: AbortSignal): Promise<void> {
    for (const entry of this.entries) {
      const { label } = entry.step;
      if (entry.view.state === 'done' || entry.view.state === 'skipped') continue;
      const show = (view: Omit<AssignStep, 'label'>): void =>
        this.stepChanged.emit((entry.view = { label, ...view }));
      show({ state: 'running' });
      try {
        if (signal.aborted) throw cancelled();
        const finding = await entry.step.run(signal);
        show({ state: finding?.skipped ? 'skipped' : 'done', detail: finding?.detail });
      } catch (error) {
        return show({ state: 'failed', problem: toProblem(error) });
      }
    }
  }
}
