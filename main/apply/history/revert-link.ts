// Links a run and its revert. The document names the run, so the link is made however the document is applied.
import type { RunEntry } from '#shared/history/past-run';
import { parseText } from '#shared/text/parse';
import type { Source } from '#shared/text/source';
import { valueAt } from '#shared/value/value';

const [OWN_METADATA, REVERTS] = ['DscConsole', 'revertsRun'] as const;

export const revertMetadata = (id: string): object => ({ [OWN_METADATA]: { [REVERTS]: id } });

export function findRevertedRun(document: Source): string | undefined {
  // Few documents are reverts, and a large one takes long to parse again.
  if (!document.text.includes(REVERTS)) return undefined;
  const id = valueAt(parseText(document).value, ['metadata', OWN_METADATA, REVERTS]);
  return typeof id === 'string' ? id : undefined;
}

/** Gives each run its latest revert, of those that changed something. The newest run comes first. */
export function withRevertLinks(entries: readonly RunEntry[]): RunEntry[] {
  const applied = entries.filter(({ counts }) => counts.changed > 0);
  const reverts = new Map(applied.toReversed().map(({ id, reverts }) => [reverts, id]));
  return entries.map((entry) => (reverts.has(entry.id) ? { ...entry, revertedBy: reverts.get(entry.id) } : entry));
}
