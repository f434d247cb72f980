/** Milliseconds on a clock that is never set. `performance` would do, but takes a millisecond to load. */
export const now = (): number => process.uptime() * 1000;

/** What it gives tells the seconds since this call. */
export function startStopwatch(): () => number {
  const started = now();
  return () => (now() - started) / 1000;
}
