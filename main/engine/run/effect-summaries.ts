import { relative } from 'node:path';
import { ATTRIBUTE_NAMES } from '#resources/disk/attributes';
import { asTextFile } from '#resources/disk/text-file';
import { diffFolded } from '#shared/render/line-diff';
import {
  existsIn,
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
import { readableText } from '#shared/text/stray-bytes';
import { equals, holdsSecret, isMap, mapEntries, markSecret, type Value } from '#shared/value/value';
import { withResult, type InstanceOutput } from './instance-output';
import type { ResourceCall } from './resource-call';

const MAX_ENTRIES_SHOWN = 1000;
const MAX_DIFF_CHARACTERS = 64 * 1024;

type TextDiff = Pick<PathSummary, 'diff' | 'withheld'>;

function summaryOf(effect: Effect): EffectSummary {
  if (effect.kind !== 'file') return effect;
  const { path, before, after, inPlace, entries = [] } = effect;
  const names = after?.kind === 'file' ? (before?.onDisk?.hardLinks ?? 1) : 1;
  const action = !before ? 'create' : after ? 'update' : 'delete';
  const listed = entries.filter(({ node }) => node !== undefined);
  const contents = entries.length > 0 && {
    entries: listed.slice(0, MAX_ENTRIES_SHOWN).map((entry) => relative(path, entry.path)),
    entryCount: listed.length,
    hasUnlisted: listed.length < entries.length || undefined,
  };
  return {
    kind: (after ?? before)?.kind ?? 'file',
    action,
    path,
    inPlace,
    hardLinks: names > 1 ? names : undefined,
    ...contents,
  };
}

const withoutValues = (effect: EffectSummary): EffectSummary =>
  effect.kind === 'item' ? { ...effect, before: undefined, after: undefined } : effect;

const isPrivate = ({ before, after }: FileEffect): boolean =>
  [before, after].some((node) => node && !isWorldReadable(node));

export const editsPrivateFile = (change: Change): boolean =>
  fileEffectsOf(change).some((effect) => effect.writeKind === 'edit' && isPrivate(effect));

/** Marks as secret the state values that may come from a file's text. Attributes and desired values stay visible. */
export function withholdFileText(output: InstanceOutput, { desired }: ResourceCall): InstanceOutput {
  const mark = (value: Value, name: string): Value =>
    ATTRIBUTE_NAMES.includes(name) || equals(value, desired.get(name) ?? null) ? value : markSecret(value);
  const [actual, after] = [output.result.actual, output.result.after].map((state) =>
    isMap(state) && existsIn(state) ? mapEntries(state, mark) : state,
  );
  return withResult(output, { actual, after });
}

function textOf(node: FileNode | undefined): string {
  if (!node || !('bytes' in node.content)) return '';
  const { bytes } = node.content;
  return readableText((asTextFile(bytes) ?? decodeText(bytes)).text);
}

function diffOf(effect: FileEffect): TextDiff {
  if (isPrivate(effect)) return { withheld: 'private' };
  const lines = diffFolded(textOf(effect.before), textOf(effect.after), MAX_DIFF_CHARACTERS);
  if (!lines) return { withheld: 'size' };
  // Redact credentials in the diff's context lines: only the changed lines come from the document.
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
    const isConfidential = fileEffectsOf(change).some((it) => isPrivate(it) || this.secretPaths.has(it.path));
    const summaries = change.effects.map(summaryOf);
    if (summaries.length === 0) return undefined;
    return isConfidential ? summaries.map(withoutValues) : summaries;
  }

  /** Whether the change was worked out from a file that has been given a secret, which this run may not know. */
  async readsSecret({ filesRead = [] }: Change): Promise<boolean> {
    for (const { path } of filesRead) if (await this.wasGivenSecret?.(path)) this.secretPaths.add(path);
    return filesRead.some(({ path }) => this.secretPaths.has(path));
  }

  diffs(): RunEnd['diffs'] {
    if (this.#diffs.length === 0) return undefined;
    return this.#diffs.map((it) =>
      this.secretPaths.has(it.path) ? { key: it.key, path: it.path, withheld: 'secret' } : it,
    );
  }
}
