export interface ShaftState {
  /** Clockwise from the code disc's zero, without bound. */
  turns: number;
  turnsPerSecond: number;
  turnsPerSecondSquared: number;
}

/** A movement, by the seconds since it began. */
type Motion = (seconds: number) => ShaftState;

interface Move {
  /** When this move took over. Its motion may have begun earlier, at `startMs`. */
  sinceMs: number;
  startMs: number;
  startTurns: number;
  motion: Motion;
}

/** Enough for a packet that is sent late to carry the position of its own deadline. */
const MOVES_KEPT = 16;

const steady =
  (rpm: number): Motion =>
  (seconds) => ({ turns: (rpm * seconds) / 60, turnsPerSecond: rpm / 60, turnsPerSecondSquared: 0 });

/** A shaft whose angle is a function of `performance.now()`. It needs no timer, and no power. */
export class Shaft {
  private current: Move;
  private readonly earlier: Move[] = [];

  constructor(turns = 0) {
    this.current = { sinceMs: -Infinity, startMs: 0, startTurns: turns, motion: steady(0) };
  }

  at(ms = performance.now()): ShaftState {
    const { current } = this;
    const move = ms >= current.sinceMs ? current : (this.earlier.find((old) => old.sinceMs <= ms) ?? current);
    const state = move.motion((ms - move.startMs) / 1000);
    state.turns += move.startTurns;
    return state;
  }

  /** Positive is clockwise. */
  turnAt(rpm: number): void {
    this.begin(steady(rpm));
  }

  /** Runs smoothly forth by `turns` and back, again and again, like an axis at work. */
  swing(turns: number, periodSeconds: number): void {
    const rate = (2 * Math.PI) / periodSeconds;
    this.begin((seconds) => ({
      turns: (turns / 2) * (1 - Math.cos(rate * seconds)),
      turnsPerSecond: (turns / 2) * rate * Math.sin(rate * seconds),
      turnsPerSecondSquared: (turns / 2) * rate * rate * Math.cos(rate * seconds),
    }));
  }

  /** Moves at once, on top of whatever else the shaft does. */
  turnBy(turns: number): void {
    this.push({ ...this.current, sinceMs: performance.now(), startTurns: this.current.startTurns + turns });
  }

  private begin(motion: Motion): void {
    const now = performance.now();
    this.push({ sinceMs: now, startMs: now, startTurns: this.at(now).turns, motion });
  }

  private push(move: Move): void {
    this.earlier.unshift(this.current);
    this.earlier.splice(MOVES_KEPT);
    this.current = move;
  }
}
