import { useState } from 'react';
import { attemptAsync, type Problem } from '@shared/problem';

export interface Action {
  busy: boolean;
  /** How the last run failed. */
  problem?: Problem;
  run: (work: () => Promise<unknown>) => void;
}

/** Tracks work that a button starts, for a spinner and a `ProblemNotice` beside it. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  const run: Action['run'] = (work) => {
    setState({ busy: true });
    void attemptAsync(work).then((result) =>
      setState({
        busy: false,
        problem: result.ok || result.problem.kind === 'cancelled' ? undefined : result.problem,
      }),
    );
  };
  return { ...state, run };
}
