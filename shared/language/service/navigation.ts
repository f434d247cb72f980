import type { Range } from '../../problem/diagnostic';
import type { DocumentInspection } from '../analysis/inspect';
import { mentionsIn, type Mention } from './mentions';

export interface Occurrences {
  /** The mention at the offset. */
  readonly here: Mention;
  /** All mentions of the same symbol, in text order and without duplicates. */
  readonly all: readonly Mention[];
  /** Every mention in the text. */
  readonly mentions: readonly Mention[];
}

export function occurrencesAt({ top }: DocumentInspection, offset: number): Occurrences | undefined {
  const mentions = mentionsIn(top);
  // A computed name contains other mentions. They are narrower and come later, so take the last match.
  const here = mentions.findLast(({ range }) => range.start <= offset && offset <= range.end);
  if (!here) return undefined;
  const same = mentions.filter(({ symbol, unit }) => symbol === here.symbol && unit === here.unit);
  const byStart = new Map(same.map((mention) => [mention.range.start, mention]));
  return { here, all: [...byStart.values()].sort((a, b) => a.range.start - b.range.start), mentions };
}

/** Where the parameter, variable, instance or user function at the offset is declared. */
export const definitionAt = (inspection: DocumentInspection, offset: number): Range | undefined =>
  occurrencesAt(inspection, offset)?.all.find(({ isDeclaration }) => isDeclaration)?.range;

export interface Reference {
  readonly range: Range;
  readonly isDeclaration: boolean;
}

/** Every mention of the symbol at the offset. */
export const referencesAt = (inspection: DocumentInspection, offset: number): Reference[] =>
  (occurrencesAt(inspection, offset)?.all ?? []).map(({ range, isDeclaration }) => ({ range, isDeclaration }));
