export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** Prints a figure beside its target. */
export function verdict(
  name: string,
  figure: number,
  target: { atLeast: number } | { atMost: number },
): void {
  const met = 'atLeast' in target ? figure >= target.atLeast : figure <= target.atMost;
  const wanted = 'atLeast' in target ? `at least ${target.atLeast}` : `at most ${target.atMost}`;
  console.log(`${name}: ${Number(figure.toFixed(2))} (${wanted}: ${met ? 'met' : 'MISSED'})`);
}

/** The value of `--name=N` on the command line. */
export function flag(name: string): number | undefined {
  const text = process.argv.find((word) => word.startsWith(`--${name}=`))?.split('=')[1];
  return text === undefined ? undefined : Number(text);
}
