import { memo, type ReactNode } from 'react';
import { CartesianGrid, LineChart, XAxis, YAxis } from 'recharts';
import { RIGHT_MARGIN, TIME_AXIS_HEIGHT, type Frame } from './frame';
import type { Tick } from './ticks';

const NO_DATA: never[] = [];
const MARGIN = { top: 0, right: RIGHT_MARGIN, bottom: 0, left: 0 };
const TICK = { fill: 'var(--muted)', fontSize: 11 };

function axisProps(
  ticks: readonly Tick[],
  length: number,
): Parameters<typeof XAxis>[0] & Parameters<typeof YAxis>[0] {
  const labels = new Map(ticks.map(({ at, label }) => [at, label]));
  return {
    type: 'number',
    domain: [0, length],
    allowDataOverflow: true,
    ticks: [...labels.keys()],
    tickFormatter: (at: number) => labels.get(at) ?? '',
    interval: 0,
    tick: TICK,
    tickLine: false,
    axisLine: false,
  };
}

/** The axes and the grid of all panes. One recharts chart that counts in pixels costs a fraction of one for each. */
export const Axes = memo(function Axes({ frame }: { frame: Frame }): ReactNode {
  const { size, left, plotWidth, timeTicks, valueTicks } = frame;
  return (
    <LineChart
      className="trend-axes"
      width={size.width}
      height={size.height}
      margin={MARGIN}
      data={NO_DATA}
      accessibilityLayer={false}
    >
      <CartesianGrid
        stroke="var(--line)"
        horizontalPoints={valueTicks.map(({ at }) => at + 0.5)}
        verticalPoints={timeTicks.map(({ at }) => left + at + 0.5)}
        horizontal={valueTicks.length > 0}
      />
      <XAxis {...axisProps(timeTicks, plotWidth)} height={TIME_AXIS_HEIGHT} />
      <YAxis {...axisProps(valueTicks, size.height - TIME_AXIS_HEIGHT)} width={left} reversed hide={false} />
    </LineChart>
  );
});
