import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { pace } from './pacer';

/** Two cycles of 1 ms, in a process that has just stalled for this long. */
function stalled(ms) {
  vi.useFakeTimers();
  const runs = [[], []];
  const stops = runs.map((indexes) => pace(1, (_, index) => indexes.push(index)));
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + ms);
  onTestFinished(() => {
    stops.forEach((stop) => stop());
    clock.mockRestore();
    vi.useRealTimers();
  });
  return runs;
}

describe('the pacer', () => {
  it('catches up in turns, and leaves nothing out', () => {
    const runs = stalled(100);
    vi.advanceTimersToNextTimer();
    expect(runs.map(({ length }) => length)).toEqual([16, 16]);
    vi.advanceTimersByTime(50);
    expect(runs).toEqual(Array(2).fill([...Array(100).keys()]));
  });

  it('leaves out what a long sleep has missed, and counts it', () => {
    const runs = stalled(60_000);
    vi.advanceTimersByTime(50);
    expect(runs).toEqual([[59_999], [59_999]]);
  });
});
