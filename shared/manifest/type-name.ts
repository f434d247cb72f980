import { z } from 'zod';

export const TYPE_NAME = /^\w+(\.\w+)*\/\w+$/;

export const isTypeName = (text: string): boolean => TYPE_NAME.test(text);

export const typeNameModel = z.string().regex(TYPE_NAME, "must be a type name such as 'Contoso.Web/Site'");

/** Type names ignore letter case, so this is the form to compare, sort and index them by. */
export const typeKey = (type: string): string => type.toLowerCase();

export const sameType = (left: string, right: string): boolean => typeKey(left) === typeKey(right);

/** A filter is a type name, or a pattern with at least one `*`. */
export const isTypeFilter = (text: string): boolean =>
  isTypeName(text) || (text.includes('*') && /^[\w./*]+$/.test(text));

/** Whether the whole text fits a pattern in which `*` stands for any characters. Letter case is ignored. */
export function matchesWildcard(text: string, pattern: string): boolean {
  const subject = text.toLowerCase();
  const [head = '', ...pieces] = pattern.toLowerCase().split('*');
  const tail = pieces.pop();
  if (tail === undefined) return subject === head;
  if (!subject.startsWith(head)) return false;
  let position = head.length;
  for (const piece of pieces) {
    const found = subject.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return subject.length - tail.length >= position && subject.endsWith(tail);
}
