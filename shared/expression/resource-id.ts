import { encodeUriComponent } from './functions/encoding';

/** What `resourceId(type, name)` gives. */
export const resourceId = (type: string, name: string): string => `${type}:${encodeUriComponent(name)}`;

/** Types ignore case and names do not, so ids are compared in this form. */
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
