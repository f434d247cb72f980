import { failure, Failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { removeAt, setAt } from '#shared/text/edit/edit';
import { applyEdits } from '#shared/text/edit/text-edits';
import { parseText } from '#shared/text/parse';
import type { Format } from '#shared/text/syntax';
import { equals, formatPath, isList, isMap, valueAt, type Path, type Value } from '#shared/value/value';
import { newValue } from './new-value';
import type { SettingsPart, SettingState } from './setting';
import { dataOf, jsonFormat, yamlFormat } from './structured-format';

/** Splits a dotted key into a path. Digits index an existing array, and an existing key may itself contain dots. */
function stepsOf(words: readonly string[], data: Value | undefined): Path {
  const [word] = words;
  if (word === undefined) return [];
  const joined = words.map((_, index) => words.slice(0, index + 1).join('.'));
  const taken = Math.max(0, isMap(data) ? joined.findLastIndex((name) => data.has(name)) : 0);
  const step = isList(data) && /^\d+$/.test(word) ? Number(word) : (joined[taken] ?? word);
  return [step, ...stepsOf(words.slice(taken + 1), valueAt(data, [step]))];
}

const pathOf = ({ key }: SettingState, data: Value | undefined): Path =>
  typeof key === 'string' ? stepsOf(key.split('.'), data) : key;

function edited(text: string, steps: Path, value: Value | undefined, format: Format): string {
  if (value === undefined && typeof steps.at(-1) === 'number') {
    throw failure(
      'failed',
      'Another item would take its index, and be removed next time. Set the whole array instead.',
    );
  }
  const result = applyEdits(
    text,
    value === undefined ? removeAt(text, steps, format) : setAt(text, steps, value, format),
  );
  // Parse the result to verify the edit before saving: a mistake would break a live configuration file.
  const { value: data, diagnostics } = parseText({ file: '', text: result }, format);
  const found = valueAt(data, steps);
  if (
    diagnostics.length === 0 &&
    (found === undefined || value === undefined ? found === value : equals(found, value))
  ) {
    return result;
  }
  throw failure('failed', 'It is written in a form that cannot be edited safely.');
}

export const structuredSettings = (format: Format): SettingsPart => ({
  format: () => (format === 'json' ? jsonFormat : yamlFormat),

  find(text, desired, path) {
    const data = dataOf(text, format, path);
    const value = valueAt(data, pathOf(desired, data));
    return value === undefined ? undefined : { value };
  },

  change(text, desired, path) {
    const steps = pathOf(desired, dataOf(text, format, path));
    const value = desired._exist === false ? undefined : newValue(desired, path);
    try {
      return edited(text, steps, value, format);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      throw refusal(`Cannot change '${formatPath(steps)}' in '${path}'. ${error.message}`);
    }
  },
});
