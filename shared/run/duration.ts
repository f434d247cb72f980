/** A length of time as results give it: ISO 8601, in seconds, to the microsecond. */
export const isoDuration = (seconds: number): string => `PT${Number(seconds.toFixed(6))}S`;

export const formatDuration = (seconds: number): string =>
  seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
