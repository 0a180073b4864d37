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

  merge(_count: number, min: number, max: number): void {
    if (min < this.min) this.min = min;
    if (max > this.max) this.max = max;
  }
}

export type Collector = Pick<Summary, 'merge'>;
