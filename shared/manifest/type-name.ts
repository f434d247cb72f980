import { z } from 'zod';

export const TYPE_NAME = /^\w+(\.\w+)*\/\w+$/;

export const isTypeName = (text: string): boolean => TYPE_NAME.test(text);

export const typeNameModel = z.string().regex(TYPE_NAME, "must be a type name such as 'Contoso.Web/Site'");

/** Type names ignore letter case, so this is the form to compare, sort and index them by. */
export const typeKey = (type: string): string => type.toLowerCase();

export const sameType = (left: string, right: string): boolean => typeKey(left) === typeKey(right);

/** A filter is a type name, or a pattern with at least one `*`. */
export const isTypeFilter = (text: string): boolean => isTypeName(text) || text.includes('*');

/**
 * Whether the whole text fits a pattern in which `*` stands for any characters. Letter case is ignored.
 * @param anyOne A character of the pattern that stands for any single one, such as `?`.
 */
export function matchesWildcard(text: string, pattern: string, anyOne?: string): boolean {
  const subject = text.toLowerCase();
  const fitsAt = (piece: string, start: number): boolean =>
    start + piece.length <= subject.length &&
    piece.split('').every((character, i) => character === anyOne || character === subject[start + i]);
  const [head = '', ...pieces] = pattern.toLowerCase().split('*');
  const tail = pieces.pop();
  if (!fitsAt(head, 0)) return false;
  if (tail === undefined) return subject.length === head.length;
  let position = head.length;
  for (const piece of pieces) {
    while (!fitsAt(piece, position)) if (++position > subject.length) return false;
    position += piece.length;
  }
  return subject.length - tail.length >= position && fitsAt(tail, subject.length - tail.length);
}
