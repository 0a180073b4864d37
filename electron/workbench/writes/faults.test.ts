import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { Service } from '@shared/cip/codes';
import { faultyRun } from './testing/faulty-run';

const DEFAULT_RUNS = 1000;
const RUNS = Number(process.env.FAULT_RUNS ?? DEFAULT_RUNS);
const FIRST_SEED = Number(process.env.FAULT_SEED ?? 0);
/** Runs that never met one of these would prove nothing about it. */
const FAULTS = [
  'delay',
  'late',
  'loss',
  'duplicate',
  'split',
  'join',
  'reset',
  'garbage',
  'power loss',
  'pulled cable',
  'swap',
];
const OUTCOMES = ['done', 'differs', 'failed', 'unknown', 'skipped'];

const home = mkdtempSync(path.join(os.tmpdir(), 'faults-'));
beforeAll(() => void vi.useFakeTimers());
afterAll(() => {
  vi.useRealTimers();
  rmSync(home, { recursive: true, maxRetries: 5 });
});

/** What the encoder held just after each time that it carried out this step. */
function carriedOut(history, step) {
  const [service, attribute] =
    step.kind === 'service' ? [Service.Save] : [Service.SetAttributeSingle, step.path.attribute];
  return history.filter(
    ({ request }) => !request.status && request.service === service && request.path.attribute === attribute,
  );
}

const valueOf = (step, { working, position }) => (step.kind === 'preset' ? position : working[step.key]);

function checkStep({ history, result }, { step, outcome, kept }) {
  const claim = `"${step.label}" is reported as ${outcome}`;
  const times = carriedOut(history, step).length;
  expect(times, `"${step.label}" was sent twice`).toBeLessThanOrEqual(1);
  if (outcome !== 'done') expect(result.problem, `${claim} without a reason`).toBeDefined();
  if (outcome === 'skipped') expect(times, claim).toBe(0);
  if (step.kind === 'service') {
    if (outcome !== 'unknown') expect(times, claim).toBe(outcome === 'done' ? 1 : 0);
    return;
  }
  const held = history.map((moment) => valueOf(step, moment));
  if (outcome === 'failed' && times > 0) expect(held.at(-1), claim).not.toBe(step.to);
  if (outcome === 'done') expect(held, claim).toContain(step.to);
  if (kept !== undefined) expect(held, `${claim}, holding ${kept}`).toContain(kept);
}

/** These steps are all in effect at this moment. */
function expectHeld(steps, moment, when) {
  for (const step of steps.filter(({ kind }) => kind !== 'service'))
    expect(valueOf(step, moment), `"${step.label}" ${when}`).toBe(step.to);
}

function check(run) {
  const { result, history, impostor, reading, view, atLast } = run;
  const steps = result.steps.map(({ step }) => step);
  expect(run.bugs).toEqual([]);
  expect([result, ...result.steps].map(({ problem }) => problem?.kind)).not.toContain('bug');
  expect(run.misdirected, 'writes to the wrong device').toEqual([]);
  for (const step of result.steps) checkStep(run, step);
  // A preset under the wrong scaling would misplace the axis, and a Save would make half a plan permanent.
  for (const [index, step] of steps.entries())
    for (const moment of step.kind === 'write' ? [] : carriedOut(history, step))
      expectHeld(steps.slice(0, index), moment, `at "${step.label}"`);
  if (!result.problem) expectHeld(steps, history.at(-1), 'after a plan without a problem');

  if (impostor) return expect(reading).toMatchObject({ problem: { code: 'other-device' } });
  expect(reading).toMatchObject({ value: { values: atLast.working } });
  if (!view.unsaved) expect(atLast.saved, 'shown as saved').toEqual(atLast.working);
}

it(
  `stays safe and truthful through ${RUNS} write plans with seeded faults`,
  { timeout: 30_000 + RUNS * 300 },
  async () => {
    const seen = new Set();
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
      let story = '';
      try {
        const run = await faultyRun(seed, home);
        story = `${run.story.join(', ')}: ${run.result.steps.map(({ outcome }) => outcome)}`;
        for (const word of [...run.faults, ...run.result.steps.map(({ outcome }) => outcome)]) seen.add(word);
        check(run);
      } catch (cause) {
        throw new Error(`Repeat it with FAULT_SEED=${seed} FAULT_RUNS=1. ${story}`, { cause });
      }
    }
    if (RUNS >= DEFAULT_RUNS) expect([...seen]).toEqual(expect.arrayContaining([...FAULTS, ...OUTCOMES]));
  },
);
