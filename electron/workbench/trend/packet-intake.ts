import { cancelled, type Failure } from '@shared/problem';
import { IntervalMeter, SampleClock } from '@shared/trend/arrival';
import type { Layout } from '@shared/trend/inputs';
import { SequenceCounter } from '@shared/trend/sequence';
import type { FeedContext } from './feed';
import type { Inlet } from './history';

/** Turns the numbered packets of one connection into samples. */
export class PacketIntake {
  readonly meter: IntervalMeter;
  /** Resolves with the first packet: a connection that is open may still deliver nothing. */
  readonly begun: Promise<void>;
  private settle: (failure?: Failure) => void = () => undefined;
  private readonly counter: SequenceCounter;
  private readonly clock: SampleClock;
  private inlet: Inlet | undefined;
  private closed = false;
  private lastArrival = 0;
  private lastTime = 0;

  constructor(
    private readonly context: FeedContext,
    private readonly layout: Layout,
    private readonly intervalUs: number,
  ) {
    this.counter = new SequenceCounter(context.counts);
    this.clock = new SampleClock(intervalUs);
    this.meter = new IntervalMeter(intervalUs);
    this.begun = new Promise((resolve, reject) => {
      const giveUp = (): void => this.settle(cancelled());
      this.settle = (failure) => {
        context.signal.removeEventListener('abort', giveUp);
        if (failure) reject(failure);
        else resolve();
      };
      context.signal.addEventListener('abort', giveUp);
      if (context.signal.aborted) giveUp();
    });
    // It may fail before the connection's opener has come to wait for it.
    this.begun.catch(() => undefined);
  }

  get receiving(): boolean {
    return this.inlet !== undefined;
  }

  take(data: Uint8Array, sequence: number): void {
    const missed = this.closed ? undefined : this.counter.accept(sequence);
    if (missed === undefined) return;
    const arrival = this.context.history.now();
    if (this.inlet) this.meter.add(arrival - this.lastArrival, missed + 1);
    this.inlet ??= this.begin();
    this.lastArrival = arrival;
    this.lastTime = this.clock.timeOf(arrival, missed + 1);
    this.inlet.add(
      this.lastTime,
      missed,
      this.layout.readers.map((read) => read(data)),
    );
  }

  /** No more packets will come. */
  fail(failure: Failure): void {
    if (this.receiving) this.context.onLost(failure.problem, this.lastTime);
    else this.settle(failure);
  }

  close(): void {
    this.closed = true;
    this.settle(cancelled());
    this.inlet?.close();
  }

  private begin(): Inlet {
    const { context, intervalUs } = this;
    const { pens, stepsPerTurn, range } = this.layout;
    this.settle();
    return context.history.openInlet(
      { device: context.name, pens, stepsPerTurn, range },
      { intervalUs, cyclic: true },
    );
  }
}
