/** Local time as `2026-03-31 14:05:09`, which no country misreads and which sorts as text. */
export function timeText(iso: string): string {
  const time = new Date(iso);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 19)
    .replace('T', ' ');
}
