interface Cycle {
  dueMs: number;
  readonly periodMs: number;
  readonly run: (dueMs: number) => void;
}

/** After a longer pause, such as the PC's sleep, the missed cycles are left out. */
const LONGEST_CATCH_UP_MS = 5000;

// One timer serves every device in the process: a timer each would cost more than the packets do.
const cycles = new Set<Cycle>();
let timer: NodeJS.Timeout | undefined;

function tick(): void {
  const now = performance.now();
  for (const cycle of cycles) {
    if (now - cycle.dueMs > LONGEST_CATCH_UP_MS) cycle.dueMs = now;
    for (; cycle.dueMs <= now && cycles.has(cycle); cycle.dueMs += cycle.periodMs) cycle.run(cycle.dueMs);
  }
  schedule();
}

function schedule(): void {
  clearTimeout(timer);
  let next = Infinity;
  for (const { dueMs } of cycles) next = Math.min(next, dueMs);
  timer = cycles.size > 0 ? setTimeout(tick, Math.max(1, Math.ceil(next - performance.now()))) : undefined;
}

/**
 * Calls `run` once for each period, with that period's deadline. Timers fire late, so deadlines are
 * absolute and missed ones are made up for. Gives the function that stops it.
 */
export function pace(periodMs: number, run: (dueMs: number) => void): () => void {
  const cycle = { dueMs: performance.now() + periodMs, periodMs, run };
  cycles.add(cycle);
  schedule();
  return () => {
    cycles.delete(cycle);
    schedule();
  };
}
