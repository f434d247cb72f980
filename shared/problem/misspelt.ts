import type { Diagnostic, Place } from './diagnostic';
import { nearestName } from './suggest';

/** The position of an unknown key, plus a hint and a fix if a known key is similar. */
export function misspelt(
  key: string,
  known: Iterable<string>,
  place?: Place,
): Pick<Diagnostic, 'place' | 'hint' | 'fix'> {
  const nearest = nearestName(key, known);
  if (nearest === undefined) return { place };
  const hint = `Did you mean '${nearest}'?`;
  if (!place) return { hint };
  // The range of a key includes its quotes, if it has any.
  const { start, end } = place.range;
  const quote = Math.max(0, (end - start - key.length) >> 1);
  const edits = [{ range: { start: start + quote, end: end - quote }, text: nearest }];
  return { place, hint, fix: { title: `Change to '${nearest}'`, edits } };
}
