import { relative } from 'node:path';
import { diffLines, foldUnchanged } from '#shared/render/line-diff';
import {
  fileEffectsOf,
  isWorldReadable,
  type Change,
  type Effect,
  type FileEffect,
  type FileNode,
} from '#shared/run/change';
import type { EffectSummary, PathSummary, RunEnd } from '#shared/run/events';
import { withoutCredential } from '#shared/text/credentials';
import { decodeText } from '#shared/text/encoding';
import { holdsSecret } from '#shared/value/value';
import type { ResourceCall } from './resource-call';

const MAX_ENTRIES_SHOWN = 1000;
const MAX_DIFF_CHARACTERS = 64 * 1024;

type TextDiff = Pick<PathSummary, 'diff' | 'withheld'>;

function summaryOf(effect: Effect): EffectSummary {
  if (effect.kind === 'message') return effect;
  const { path, before, after, entries = [] } = effect;
  const action = !before ? 'create' : after ? 'update' : 'delete';
  const listed = entries.filter(({ node }) => node !== undefined);
  const contents = entries.length > 0 && {
    entries: listed.slice(0, MAX_ENTRIES_SHOWN).map((entry) => relative(path, entry.path)),
    entryCount: listed.length,
    hasUnlisted: listed.length < entries.length || undefined,
  };
  return { kind: (after ?? before)?.kind ?? 'file', action, path, ...contents };
}

const textOf = (node: FileNode | undefined): string =>
  node && 'bytes' in node.content ? decodeText(node.content.bytes).text : '';

function diffOf({ before, after }: FileEffect): TextDiff {
  if ([before, after].some((node) => node && !isWorldReadable(node))) return { withheld: 'private' };
  const lines = foldUnchanged(diffLines(textOf(before), textOf(after)));
  const size = lines.reduce((sum, line) => sum + (line.kind === 'folded' ? 0 : line.text.length), 0);
  if (size > MAX_DIFF_CHARACTERS) return { withheld: 'size' };
  // The document asked for the changed lines. It did not ask to show a password that stands next to them.
  return { diff: lines.map((line) => (line.kind === 'same' ? { ...line, text: withoutCredential(line.text) } : line)) };
}

/**
 * Describes the effects of a run's changes for its events. Diffs are held back until the run ends, because a later
 * instance may yet write a secret to the file, which suggests that its old text has one too.
 */
export class EffectSummaries {
  readonly secretPaths = new Set<string>();
  readonly #diffs: ({ readonly key: string; readonly path: string } & TextDiff)[] = [];

  /** @param wasGivenSecret Whether an earlier run wrote a secret to the path. */
  constructor(private readonly wasGivenSecret?: (path: string) => Promise<boolean>) {}

  async add({ key, desired }: ResourceCall, change: Change): Promise<EffectSummary[] | undefined> {
    for (const effect of fileEffectsOf(change)) {
      const { path, before, after, writeKind } = effect;
      const isSecret =
        (after?.kind === 'file' && holdsSecret(desired)) ||
        (before?.kind === 'file' && (await this.wasGivenSecret?.(path)));
      if (isSecret) this.secretPaths.add(path);
      if (writeKind === 'edit') this.#diffs.push({ key, path, ...diffOf(effect) });
    }
    return change.effects.length > 0 ? change.effects.map(summaryOf) : undefined;
  }

  diffs(): RunEnd['diffs'] {
    if (this.#diffs.length === 0) return undefined;
    return this.#diffs.map((it) =>
      this.secretPaths.has(it.path) ? { key: it.key, path: it.path, withheld: 'secret' } : it,
    );
  }
}
