import { asMap, isList, type Path, type Value } from '#shared/value/value';
import type { TextFormat } from '../disk/text-format';
import { setValues } from './config-edits';
import { entriesIn, parseConfig, type ConfigValue } from './config-syntax';

function read(text: string): Map<string, ConfigValue[]> {
  const settings = new Map<string, ConfigValue[]>();
  for (const { name, value } of entriesIn(parseConfig(text))) {
    const values = settings.get(name) ?? [];
    values.push(value);
    settings.set(name, values);
  }
  return settings;
}

const valuesIn = (data: Value | undefined): ConfigValue[] =>
  (isList(data) ? data : [data]).filter((value) => value === true || typeof value === 'string');

function write(text: string, [step, index]: Path, data: Value | undefined): string {
  if (step === undefined) {
    const names = new Set([...read(text).keys(), ...asMap(data).keys()]);
    return [...names].reduce((edited, name) => write(edited, [name], asMap(data).get(name)), text);
  }
  const [name, values] = [String(step), valuesIn(data)];
  if (index === undefined) return setValues(text, name, values);
  return setValues(text, name, (read(text).get(name) ?? []).toSpliced(Number(index), 1, ...values));
}

/** Each setting is the list of its values. Where the last one counts, any later change to that list is a conflict. */
export const gitConfigFormat = { name: 'git-config', read, write } satisfies TextFormat;

/** For an edit of a setting whose values all count. */
export const gitListFormat = { name: 'git-config-list', mergesLists: true, read, write } satisfies TextFormat;

export const gitFormats: readonly TextFormat[] = [gitConfigFormat, gitListFormat];
