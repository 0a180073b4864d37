/** A summary is kept as minimum, maximum, mean and squares. */
export const SUMMARY_SIZE = 4;

/** Values, as their distances from a base. */
export type Offsets = Float64Array | Uint32Array | Uint16Array | Uint8Array;

/** Minimum, maximum, mean and spread of some values. Summaries merge without going back to the values. */
export class Summary {
  count = 0;
  min = Infinity;
  max = -Infinity;
  mean = 0;
  /** The sum of squared distances from the mean. A plain sum of squares would cancel out at large positions. */
  squares = 0;

  /** The standard deviation. */
  get deviation(): number {
    return this.count > 0 ? Math.sqrt(this.squares / this.count) : 0;
  }

  addValues(base: number, offsets: Offsets, start: number, end: number): void {
    for (let i = start; i < end; i++) {
      const value = base + (offsets[i] ?? 0);
      this.merge(1, value, value, value, 0);
    }
  }

  /** Takes in the kept summaries from `start` up to `end`, each of `count` values. */
  addSummaries(kept: Float64Array, start: number, end: number, count: number): void {
    for (let at = start * SUMMARY_SIZE; at < end * SUMMARY_SIZE; at += SUMMARY_SIZE) {
      this.merge(count, kept[at] ?? 0, kept[at + 1] ?? 0, kept[at + 2] ?? 0, kept[at + 3] ?? 0);
    }
  }

  keepIn(kept: Float64Array, slot: number): void {
    kept.set([this.min, this.max, this.mean, this.squares], slot * SUMMARY_SIZE);
  }

  merge(count: number, min: number, max: number, mean: number, squares: number): void {
    const total = this.count + count;
    const distance = mean - this.mean;
    this.squares += squares + (distance * distance * this.count * count) / total;
    this.mean += distance * (count / total);
    this.count = total;
    if (min < this.min) this.min = min;
    if (max > this.max) this.max = max;
  }
}

/** Only the minimum and maximum, which is all that a redraw needs and several times quicker. */
export class Extremes {
  min = Infinity;
  max = -Infinity;

  reset(): this {
    this.min = Infinity;
    this.max = -Infinity;
    return this;
  }

  addValues(base: number, offsets: Offsets, start: number, end: number): void {
    let min = Infinity;
    let max = -Infinity;
    for (let i = start; i < end; i++) {
      const offset = offsets[i] ?? 0;
      if (offset < min) min = offset;
      if (offset > max) max = offset;
    }
    if (base + min < this.min) this.min = base + min;
    if (base + max > this.max) this.max = base + max;
  }

  addSummaries(kept: Float64Array, start: number, end: number): void {
    let { min, max } = this;
    for (let at = start * SUMMARY_SIZE; at < end * SUMMARY_SIZE; at += SUMMARY_SIZE) {
      if ((kept[at] ?? 0) < min) min = kept[at] ?? 0;
      if ((kept[at + 1] ?? 0) > max) max = kept[at + 1] ?? 0;
    }
    this.min = min;
    this.max = max;
  }
}

export type Collector = Pick<Summary, 'addValues' | 'addSummaries'>;
