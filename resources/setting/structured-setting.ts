import { failure, Failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import type { Tree } from '#shared/text/edit/tree';
import { parseText } from '#shared/text/parse';
import { hasStrayBytes, readableText } from '#shared/text/stray-bytes';
import type { Format } from '#shared/text/syntax';
import { equals, formatPath, isList, isMap, valueAt, type Path, type Value } from '#shared/value/value';
import type { TextChange } from '../disk/text-change';
import type { Actual } from '../kit/provider';
import { newValue } from './new-value';
import type { SettingState } from './setting';
import { dataOf, editTree, treeOf } from './structured-format';
import { lossesBetween } from './structured-losses';
import { MERGE_KEY, mergesKey, YamlMeaning } from './yaml-meaning';

/** The key of the map that has this name. In the file it may be written with stray bytes. */
function keyNamed(data: Value | undefined, name: string): string | undefined {
  if (!isMap(data)) return undefined;
  return data.has(name) ? name : [...data.keys()].find((key) => hasStrayBytes(key) && readableText(key) === name);
}

/** Splits a dotted key into a path. Digits index an existing array, and an existing key may itself contain dots. */
function stepsOf(words: readonly string[], data: Value | undefined): Path {
  const [word] = words;
  if (word === undefined) return [];
  const keys = words.map((_, index) => keyNamed(data, words.slice(0, index + 1).join('.')));
  const taken = Math.max(
    0,
    keys.findLastIndex((key) => key !== undefined),
  );
  const step = isList(data) && /^\d+$/.test(word) ? Number(word) : (keys[taken] ?? word);
  return [step, ...stepsOf(words.slice(taken + 1), valueAt(data, [step]))];
}

function pathOf({ key }: SettingState, data: Value | undefined): Path {
  if (typeof key === 'string') return stepsOf(key.split('.'), data);
  const path: Path[number][] = [];
  for (const step of key) path.push(typeof step === 'string' ? (keyNamed(valueAt(data, path), step) ?? step) : step);
  return path;
}

const readYaml = (text: string, path: string): YamlMeaning => new YamlMeaning(treeOf(text, 'yaml', path), 'resolved');

/** An instance of Setting in the text of one JSON or YAML file. */
export class StructuredSetting {
  private readonly yaml?: YamlMeaning;
  private readonly steps: Path;
  private readonly found: Value | undefined;

  constructor(
    private readonly text: string,
    private readonly desired: SettingState,
    private readonly format: Format,
    private readonly path: string,
  ) {
    this.yaml = format === 'yaml' ? readYaml(text, path) : undefined;
    const data = this.yaml ? this.yaml.tree.root?.value : dataOf(text, format, path);
    this.steps = pathOf(desired, data);
    this.found = valueAt(data, this.steps);
  }

  find(): Actual<SettingState> | undefined {
    const { found, yaml, desired } = this;
    if (found === undefined) return undefined;
    const value = yaml ? yaml.plain(found) : found;
    const isMisread = desired.value !== undefined && equals(value, desired.value) && yaml?.isMisread(found);
    return isMisread ? { value, notInEffect: 'As it is spelt, YAML 1.1 reads it as another value.' } : { value };
  }

  change(): TextChange {
    const { steps, path, yaml } = this;
    const value = this.desired._exist === false ? undefined : newValue(this.desired, path);
    const before = yaml?.tree ?? treeOf(this.text, this.format, path);
    try {
      const after = this.edited(before, value);
      return { text: after.text, losses: lossesBetween(before, after, steps, (old) => yaml?.plain(old) ?? old) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      throw refusal(`Cannot change '${readableText(formatPath(steps))}' in '${path}'. ${error.message}`);
    }
  }

  private edited(before: Tree, value: Value | undefined): Tree {
    const { steps } = this;
    if (value === undefined && typeof steps.at(-1) === 'number') {
      throw failure(
        'failed',
        'Another item would take its index, and be removed next time. Set the whole array instead.',
      );
    }
    if (value === undefined) this.refuseInherited();
    // Parse the result to verify the edit before saving: a mistake would break a live configuration file.
    const after = this.tryRead(editTree(before, steps, value));
    const found = valueAt(after?.root?.value, steps);
    if (after && (found === undefined || value === undefined ? found === value : equals(found, value))) return after;
    throw failure('failed', 'It is written in a form that cannot be edited safely.');
  }

  private tryRead(text: string): Tree | undefined {
    try {
      return this.yaml ? readYaml(text, this.path).tree : treeOf(text, this.format, this.path);
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  }

  /** A map cannot do without a key that it inherits. */
  private refuseInherited(): void {
    const { text, path, steps } = this;
    if (!this.yaml || !text.includes(MERGE_KEY)) return;
    const parsed = parseText({ file: path, text }, 'yaml');
    const merge = [...steps.slice(0, -1), MERGE_KEY];
    if (!mergesKey(valueAt(parsed.value, merge), String(steps.at(-1)))) return;
    const { line } = parsed.placeOf(merge, 'key');
    throw failure(
      'failed',
      `It is inherited through the '${MERGE_KEY}' on line ${line}. Remove it from the anchor first.`,
    );
  }
}
