import type { Diagnostic, Place } from './diagnostic';
import { nearestName } from './suggest';

/** The place of a key that is not known, and if a known one is near, the hint and the fix that lead to it. */
export function misspelt(
  key: string,
  known: Iterable<string>,
  place?: Place,
): Pick<Diagnostic, 'place' | 'hint' | 'fix'> {
  const nearest = nearestName(key, known);
  if (nearest === undefined) return { place };
  const hint = `Did you mean '${nearest}'?`;
  if (!place) return { hint };
  // The range of a key takes in its quotes, if it has any.
  const { start, end } = place.range;
  const quote = Math.max(0, (end - start - key.length) >> 1);
  const edits = [{ range: { start: start + quote, end: end - quote }, text: nearest }];
  return { place, hint, fix: { title: `Change to '${nearest}'`, edits } };
}
