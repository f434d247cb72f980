/** A length of time as results give it: ISO 8601, in seconds, to the microsecond. */
export const isoDuration = (seconds: number): string => `PT${Number(seconds.toFixed(6))}S`;
