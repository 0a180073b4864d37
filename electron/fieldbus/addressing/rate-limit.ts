/** Lets `perSecond` events pass in each second, for each key. */
export class RateLimit {
  private readonly counts = new Map<string, number>();
  private sinceMs = -Infinity;

  allows(key: string, perSecond: number): boolean {
    const now = performance.now();
    if (now - this.sinceMs >= 1000) {
      this.counts.clear();
      this.sinceMs = now;
    }
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    return count <= perSecond;
  }
}
