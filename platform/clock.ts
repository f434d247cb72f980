/** Milliseconds on a clock that is never set. */
export const now = (): number => performance.now();

/** The result gives the seconds since this call. */
export function startStopwatch(): () => number {
  const started = now();
  return () => (now() - started) / 1000;
}
