import type { DiffLine, Fold } from '#shared/render/line-diff';
import { diffWordsWithSpace } from 'diff';

export interface LinePair {
  readonly kind: 'pair';
  readonly before?: DiffLine;
  readonly after?: DiffLine;
}

/** Sets each added line beside the removed line that it replaces. */
export function sideBySide(lines: readonly (DiffLine | Fold)[]): (LinePair | Fold)[] {
  const rows: (LinePair | Fold)[] = [];
  let firstUnpaired = 0;
  for (const line of lines) {
    if (line.kind === 'removed') {
      rows.push({ kind: 'pair', before: line });
    } else if (line.kind === 'added') {
      rows[firstUnpaired] = { ...rows[firstUnpaired], kind: 'pair', after: line };
      firstUnpaired++;
    } else {
      firstUnpaired = rows.push(line.kind === 'folded' ? line : { kind: 'pair', before: line, after: line });
    }
  }
  return rows;
}

interface Words {
  readonly text: string;
  readonly changed: boolean;
}

/** With more edits than this, marking words is slow and shows only noise. */
const MAX_WORD_EDITS = 12;

/** The text of each side, split where it differs from the other. */
export function changedWords({ before, after }: LinePair): Record<'before' | 'after', Words[]> {
  const parts = before && after && diffWordsWithSpace(before.text, after.text, { maxEditLength: MAX_WORD_EDITS });
  if (!parts) {
    const whole = (line?: DiffLine): Words[] => (line ? [{ text: line.text, changed: false }] : []);
    return { before: whole(before), after: whole(after) };
  }
  return {
    before: parts.filter(({ added }) => !added).map(({ value, removed }) => ({ text: value, changed: removed })),
    after: parts.filter(({ removed }) => !removed).map(({ value, added }) => ({ text: value, changed: added })),
  };
}
