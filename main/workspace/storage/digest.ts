import { createHash } from 'node:crypto';

/** Stands for a name in a path. Whatever the name holds, this cannot lead out of a folder or differ by case alone. */
export const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);
