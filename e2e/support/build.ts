import { runNode } from '../../scripts/lib/run.js';

/** Brings these parts of dist/ up to date, before tests that run the built product. */
export function build(...parts: string[]): void {
  if (runNode(['scripts/build.js', ...parts]) !== 0) throw new Error('The build failed.');
}

/** The journeys' global set-up. */
export default (): void => build();
