import type { Reading } from './packet';

/** The slowest of the workbench's own polls comes more often than this. */
const RECENT_MS = 15_000;

/** Tells polling from other messages on one connection: a read that was made a moment ago, and its reply. */
export class PollingDetector {
  private readonly lastAsked = new Map<string, number>();
  private inPoll = false;

  isPolling({ summary, failed }: Reading, outgoing: boolean, atMs: number): boolean {
    if (outgoing) {
      this.inPoll = atMs - (this.lastAsked.get(summary) ?? -Infinity) < RECENT_MS;
      if (summary.startsWith('Get_')) this.lastAsked.set(summary, atMs);
    }
    return this.inPoll && !failed;
  }
}
