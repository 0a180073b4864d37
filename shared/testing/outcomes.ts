import { expect } from 'vitest';
import { attempt, problemText } from '../problem';

/** The problem that `work` fails with. */
export function problemOf(work: () => unknown) {
  const result = attempt(work);
  if (result.ok) throw new Error(`Expected a failure, and got ${String(result.value)}`);
  return { ...result.problem, text: problemText(result.problem) };
}

/** Passes when `work` gives a value or an expected failure. */
export function expectNoBug(work: () => unknown) {
  const result = attempt(work);
  expect(result.ok || result.problem.kind !== 'bug', result.ok ? '' : result.problem.message).toBe(true);
}
