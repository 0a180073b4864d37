import { useCallback, useEffect, useState } from 'react';
import { attemptAsync, type Problem } from '@shared/problem';

export interface Polled<T> {
  /** The last that was loaded. It stays when a later load fails. */
  value?: T;
  problem?: Problem;
  /** Loads again at once. */
  refresh: () => void;
}

/** Calls `load` again and again while the component is mounted. `load` must keep its identity. */
export function usePolled<T>(load: () => Promise<T>, pauseMs: number): Polled<T> {
  const [state, setState] = useState<Omit<Polled<T>, 'refresh'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let timer: number | undefined;
    let current = true;
    const poll = async (): Promise<void> => {
      const result = await attemptAsync(load);
      if (!current) return;
      setState(({ value }) => (result.ok ? { value: result.value } : { value, problem: result.problem }));
      timer = window.setTimeout(() => void poll(), pauseMs);
    };
    void poll();
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [load, pauseMs, round]);
  return { ...state, refresh: useCallback(() => setRound((last) => last + 1), []) };
}
