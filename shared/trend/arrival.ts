import { SECOND } from './samples';

/** How much of an interval the clock may slip towards later arrivals. It covers any drift between crystals. */
const SLIP = 0.02;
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
    // Some devices grant an interval that is shorter than their own tick.
    const interval = Math.max(this.grantedInterval, (arrival - this.firstArrival) / this.ticks);
    const due = this.time + ticks * interval * (1 + SLIP);
    this.time = arrival - due > LONGEST_DELAY ? arrival : Math.min(arrival, due);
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
