import { createHash } from 'node:crypto';

export const sha256Of = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

/** A short hash of a name, safe as a file name: no path traversal, and no clash on a case-insensitive disk. */
export const digestOf = (text: string): string => sha256Of(text).slice(0, 16);
