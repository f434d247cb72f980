/** Milliseconds on a monotonic clock. */
export const now = (): number => performance.now();

/** Returns a function that gives the seconds elapsed since this call. */
export function startStopwatch(): () => number {
  const started = now();
  return () => (now() - started) / 1000;
}
