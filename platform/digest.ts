import { createHash } from 'node:crypto';

export const sha256Of = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

/** Stands for a name in a path. Whatever the name holds, this cannot lead out of a folder or differ by case alone. */
export const digestOf = (text: string): string => sha256Of(text).slice(0, 16);
