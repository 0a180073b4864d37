import { sleep } from '@shared/timing';

const LOOK_MS = 50;

/** Tries `look` until it gives something, or until the time is up. */
export async function waitFor<T>(
  look: () => Promise<T | undefined> | T | undefined,
  { timeoutMs, pauseMs = LOOK_MS, signal }: { timeoutMs: number; pauseMs?: number; signal?: AbortSignal },
): Promise<T | undefined> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const found = await look();
    if (found !== undefined || performance.now() >= deadline) return found;
    await sleep(pauseMs, signal);
  }
}
