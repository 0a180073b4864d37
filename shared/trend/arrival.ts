import { MILLISECOND, SECOND } from './samples';

/** How much slower than granted a device's beat may be through its crystal alone. */
const DRIFT = 0.0005;
/** Up to this a delay is taken for ours. Past it the clock goes by the measured interval, and a little faster. */
const USUAL_DELAY = 100 * MILLISECOND;
const CATCH_UP = 0.02;
/** A packet later than this was not held up by us: the device paused. */
const LONGEST_DELAY = 2 * SECOND;

/**
 * Dates the packets of a cyclic connection. They carry no time, and a busy PC takes them in bursts, which
 * would draw steps into a steady motion. A packet can be late but never early, so the earliest set the beat.
 */
export class SampleClock {
  private firstArrival = 0;
  private ticks = 0;
  private time: number | undefined;

  constructor(private readonly grantedInterval: number) {}

  /** `ticks` is the distance of the sequence number from that of the packet before. */
  timeOf(arrival: number, ticks: number): number {
    if (this.time === undefined) return Math.round((this.time = this.firstArrival = arrival));
    this.ticks += ticks;
    const due = this.time + ticks * this.grantedInterval * (1 + DRIFT);
    // Some devices grant an interval that is shorter than their own tick.
    const measured = Math.max(this.grantedInterval, (arrival - this.firstArrival) / this.ticks);
    if (arrival - due > LONGEST_DELAY) this.time = arrival;
    else if (arrival - due > USUAL_DELAY)
      this.time = Math.min(arrival, this.time + ticks * measured * (1 + CATCH_UP));
    else this.time = Math.min(arrival, due);
    return Math.round(this.time);
  }
}

/** Bin `i` of the histogram counts intervals near `i / BINS_PER_INTERVAL` granted ones; the last, all longer. */
export const BINS_PER_INTERVAL = 10;
const BINS = 3 * BINS_PER_INTERVAL + 1;

export interface Intervals {
  /** Microseconds. */
  mean: number;
  longest: number;
  histogram: number[];
}

/** Measures the time between packets, as they really arrive. */
export class IntervalMeter {
  private total = 0;
  private ticks = 0;
  private longest = 0;
  private readonly histogram = new Array<number>(BINS).fill(0);

  constructor(private readonly grantedInterval: number) {}

  add(elapsed: number, ticks: number): void {
    this.total += elapsed;
    this.ticks += ticks;
    this.longest = Math.max(this.longest, elapsed);
    const bin = Math.min(BINS - 1, Math.round((elapsed / ticks / this.grantedInterval) * BINS_PER_INTERVAL));
    this.histogram[bin] = (this.histogram[bin] ?? 0) + 1;
  }

  read(): Intervals | undefined {
    if (this.ticks === 0) return undefined;
    return { mean: this.total / this.ticks, longest: this.longest, histogram: [...this.histogram] };
  }
}
