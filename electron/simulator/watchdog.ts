import { GRACE_MS } from '@shared/timing';

/** Calls `expire` once nothing has fed it for `timeoutMs`. */
export class Watchdog {
  private deadline: number;
  private timer: NodeJS.Timeout;

  constructor(
    private readonly timeoutMs: number,
    private readonly expire: () => void,
    firstTimeoutMs = timeoutMs,
  ) {
    this.deadline = performance.now() + Math.max(timeoutMs, firstTimeoutMs);
    this.timer = this.checkIn(timeoutMs, false);
  }

  feed(): void {
    this.deadline = performance.now() + this.timeoutMs;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private checkIn(delayMs: number, overdue: boolean): NodeJS.Timeout {
    const check = (): void => {
      const left = this.deadline - performance.now();
      if (left > 0) this.timer = this.checkIn(Math.min(left, this.timeoutMs), false);
      else if (overdue) this.expire();
      else this.timer = this.checkIn(GRACE_MS, true);
    };
    return setTimeout(check, Math.min(delayMs, 2 ** 31 - 1));
  }
}
