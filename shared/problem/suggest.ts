import { distance } from 'fastest-levenshtein';
import type { Diagnostic, Place } from './diagnostic';

/** The known name that was probably meant: the same but for case, or an edit or two away. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  // Two edits would turn any very short name into any other.
  let allowed = wanted.length > 3 ? 2 : 1;
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) > allowed) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits > allowed) continue;
    nearest = candidate;
    allowed = edits - 1;
  }
  return nearest;
}

export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const nearest = nearestName(name, known);
  return nearest === undefined ? undefined : `Did you mean '${nearest}'?`;
}

/** The position of an unknown key, plus a hint and a fix if a known key is similar. */
export function misspellingDetails(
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
