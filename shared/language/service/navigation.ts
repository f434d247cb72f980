import type { Range } from '../../problem/diagnostic';
import type { Inspection } from '../analysis/inspect';
import { mentionsIn, type Mention } from './mentions';

export interface Occurrences {
  /** The one at the offset. */
  readonly here: Mention;
  /** In the order of the text, each place once. */
  readonly all: readonly Mention[];
  /** Every mention in the text. */
  readonly mentions: readonly Mention[];
}

export function occurrencesAt({ top }: Inspection, offset: number): Occurrences | undefined {
  const mentions = mentionsIn(top);
  // A computed name holds other mentions, which are the narrower ones and come later.
  const here = mentions.findLast(({ range }) => range.start <= offset && offset <= range.end);
  if (!here) return undefined;
  const same = mentions.filter(({ symbol, unit }) => symbol === here.symbol && unit === here.unit);
  const byStart = new Map(same.map((mention) => [mention.range.start, mention]));
  return { here, all: [...byStart.values()].sort((a, b) => a.range.start - b.range.start), mentions };
}

/** Where the parameter, variable, instance or user function at the offset is declared. */
export const definitionAt = (inspection: Inspection, offset: number): Range | undefined =>
  occurrencesAt(inspection, offset)?.all.find(({ isDeclaration }) => isDeclaration)?.range;

export interface Reference {
  readonly range: Range;
  readonly isDeclaration: boolean;
}

/** Each place that writes out its name. */
export const referencesAt = (inspection: Inspection, offset: number): Reference[] =>
  (occurrencesAt(inspection, offset)?.all ?? []).map(({ range, isDeclaration }) => ({ range, isDeclaration }));
