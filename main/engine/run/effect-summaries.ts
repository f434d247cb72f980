import { relative } from 'node:path';
import { ATTRIBUTE_NAMES } from '#resources/disk/attributes';
import { asTextFile } from '#resources/disk/text-file';
import { diffFolded, type DiffLine, type Fold } from '#shared/render/line-diff';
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
import { looksSecret, withoutCredential } from '#shared/text/credentials';
import { decodeText } from '#shared/text/encoding';
import { readableText } from '#shared/text/stray-bytes';
import { REDACTED } from '#shared/value/secret';
import { equals, isMap, mapEntries, markSecret, visitLeaves, type Value, type ValueMap } from '#shared/value/value';
import { getsSecret } from '../resource/mark-secret-paths';
import type { SecretPaths } from '../resource/secret-paths';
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

function textsIn(desired: ValueMap): string[] {
  const texts: string[] = [];
  visitLeaves(desired, (leaf) => {
    if (typeof leaf !== 'object') texts.push(String(leaf));
  });
  return texts;
}

/** Redacts what looks like a credential, unless the document gives it. Even an added line can repeat an old one. */
function withoutCredentials(line: DiffLine | Fold, given: readonly string[]): DiffLine | Fold {
  if (line.kind === 'folded') return line;
  const text = withoutCredential(line.text);
  if (text === line.text) return line;
  const hidden = line.text.slice(text.length - REDACTED.length).replace(/^["']|["']?,?$/g, '');
  const gives = (part: string): boolean => part.includes(hidden) || (hidden.includes(part) && looksSecret('', part));
  return line.kind === 'added' && given.some(gives) ? line : { ...line, text };
}

function diffOf(effect: FileEffect, desired: ValueMap): TextDiff {
  if (isPrivate(effect)) return { withheld: 'private' };
  const lines = diffFolded(textOf(effect.before), textOf(effect.after), MAX_DIFF_CHARACTERS);
  if (!lines) return { withheld: 'size' };
  const given = textsIn(desired);
  return { diff: lines.map((line) => withoutCredentials(line, given)) };
}

/**
 * Describes the effects of a run's changes for its events. Diffs are held back until the run ends, because a later
 * instance may yet write a secret to the file, which suggests that its old text has one too.
 */
export class EffectSummaries {
  readonly secretPaths = new Set<string>();
  readonly #diffs: ({ readonly key: string; readonly path: string } & TextDiff)[] = [];

  constructor(private readonly earlierSecrets: SecretPaths) {}

  async add(call: ResourceCall, change: Change): Promise<EffectSummary[] | undefined> {
    for (const effect of fileEffectsOf(change)) {
      const { path, before, writeKind } = effect;
      const isSecret = getsSecret(call, effect) || (before?.kind === 'file' && (await this.earlierSecrets.has(path)));
      if (isSecret) this.secretPaths.add(path);
      if (writeKind === 'edit') this.#diffs.push({ key: call.key, path, ...diffOf(effect, call.desired) });
    }
    const isConfidential = fileEffectsOf(change).some((it) => isPrivate(it) || this.secretPaths.has(it.path));
    const summaries = change.effects.map(summaryOf);
    if (summaries.length === 0) return undefined;
    return isConfidential ? summaries.map(withoutValues) : summaries;
  }

  diffs(): RunEnd['diffs'] {
    if (this.#diffs.length === 0) return undefined;
    return this.#diffs.map((it) =>
      this.secretPaths.has(it.path) ? { key: it.key, path: it.path, withheld: 'secret' } : it,
    );
  }
}
