import { encodeUriComponent } from './functions/encoding';

/** The result of `resourceId(type, name)`. */
export const resourceId = (type: string, name: string): string => `${type}:${encodeUriComponent(name)}`;

/** Normalises an id for comparison: the type is case-insensitive, and the name is not. */
export const normalId = (id: string): string => id.replace(/^[^:]*/, (type) => type.toLowerCase());

export function nameInId(id: string): string {
  const encoded = id.slice(id.indexOf(':') + 1);
  try {
    return decodeURIComponent(encoded);
  } catch {
    // An id that was written by hand may hold a bare '%'.
    return encoded;
  }
}
