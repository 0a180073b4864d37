/** A difference of positions, taken the short way round an encoder that rolls over at `range`. */
export function shortestWay(difference: number, range: number | undefined): number {
  return range ? difference - Math.round(difference / range) * range : difference;
}
