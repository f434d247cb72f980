import { contentOf, planWrite } from '#platform/files/plan-effects';
import { refusal } from '#shared/problem/refusal';
import type { FileEffect, ItemEffect } from '#shared/run/change';
import { encodeKeepingStrayBytes, readableText } from '#shared/text/stray-bytes';
import { REDACTED } from '#shared/value/secret';
import { lacksRightsTo } from '../disk/rights';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { whyNotUnderRoot } from '../kit/system-root';
import { whyMissing } from '../kit/tool';
import { addValues, setValues } from './config-edits';
import { isInclude, locateFiles, readConfigText, readScope, type ScopeEntry, type ScopeFiles } from './config-files';
import { gitConfigFormat, gitListFormat } from './config-format';
import { withGitLocks } from './config-lock';
import { normalizeName, type ConfigValue } from './config-syntax';
import type { GitConfigState } from './git-config';
import { hasCredentialInName, isCredential } from './git-credentials';

type GivenValue = NonNullable<GitConfigState['value']>;

const textOf = ({ value }: ScopeEntry): string => readableText(String(value));

/** A boolean matches each of git's spellings of it. Text matches only itself. */
function hasValue(entry: ScopeEntry, value: GivenValue): boolean {
  if (typeof value === 'string') return textOf(entry) === value;
  return (value ? /^(?:true|yes|on|1)$/i : /^(?:false|no|off|0|)$/i).test(textOf(entry));
}

const givenValues = ({ value, values }: GitConfigState): readonly GivenValue[] =>
  values ?? (value === undefined ? [] : [value]);

/** Whether the instance is about some values of the setting, and leaves the others alone. */
const isPartial = (desired: GitConfigState): boolean => desired.membership === 'minimum';

/** The includes of an included file are that file's own affair. */
function entriesNamed(entries: readonly ScopeEntry[], given: string): ScopeEntry[] {
  const name = normalizeName(given);
  return entries.filter((entry) => readableText(entry.name) === name && !(entry.includedBy && isInclude(name)));
}

/** In a list such as `credential.helper`, an empty value makes git forget those before it. */
const lastReset = (entries: readonly ScopeEntry[]): number => entries.findLastIndex(({ value }) => value === '');

const sinceReset = (entries: readonly ScopeEntry[]): ScopeEntry[] => entries.slice(Math.max(lastReset(entries), 0));

/** The entries that decide whether the instance is as desired. */
function entriesThatCount(entries: readonly ScopeEntry[], desired: GitConfigState, main: string): ScopeEntry[] {
  if (isPartial(desired)) {
    const candidates = desired._exist === false ? entries : sinceReset(entries);
    return candidates.filter((entry) => givenValues(desired).some((value) => hasValue(entry, value)));
  }
  if (desired._exist === false) return [...entries];
  const isInMain = ({ path, includedBy }: ScopeEntry): boolean => path === main && !includedBy;
  const reset = lastReset(entries);
  const isList = desired.values !== undefined || entries.filter(isInMain).length > 1;
  return isList ? entries.filter((entry, at) => at >= reset || isInMain(entry)) : entries.slice(-1);
}

function stateOf(entries: readonly ScopeEntry[], desired: GitConfigState): Actual<GitConfigState> | undefined {
  const [first] = entries;
  if (!first) return undefined;
  const { value, values } = desired;
  if (values && isPartial(desired)) return { values: values.filter((it) => entries.some((at) => hasValue(at, it))) };
  if (values || (entries.length > 1 && !isPartial(desired))) return { values: entries.map(textOf) };
  return { value: value !== undefined && hasValue(first, value) ? value : textOf(first) };
}

/** The new text of each file of the scope. Included files are often shared with others, and are never edited. */
async function editFiles(entries: readonly ScopeEntry[], desired: GitConfigState, files: ScopeFiles, host: Host) {
  const given = givenValues(desired);
  const isRemoval = desired._exist === false;
  // A new value must come after the includes that have one too, or they would overrule it.
  const notBefore = entries.findLast(({ includedBy }) => includedBy?.path === files.main)?.includedBy?.lineEnd;

  const edit = (text: string, path: string): string => {
    const own = entries.filter((entry) => entry.path === path && !entry.includedBy);
    const name = own[0] && own[0].name !== normalizeName(desired.name) ? own[0].name : desired.name;
    const asWritten = (value: GivenValue): ConfigValue => own.find((it) => hasValue(it, value))?.value ?? String(value);
    if (isRemoval) {
      const kept = own.filter((entry) => isPartial(desired) && !given.some((value) => hasValue(entry, value)));
      return setValues(
        text,
        name,
        kept.map(({ value }) => value),
      );
    }
    if (path !== files.main) {
      // One value overrules those of the earlier file, but a list would only add to them.
      return desired.values && !isPartial(desired) ? setValues(text, name, []) : text;
    }
    if (!isPartial(desired)) return setValues(text, name, given.map(asWritten), notBefore);
    const missing = given.filter((value) => !sinceReset(entries).some((entry) => hasValue(entry, value)));
    return addValues(text, name, [...new Set(missing)].map(String), notBefore);
  };

  const edited = new Map<string, string>();
  for (const path of files.paths) {
    const text = await readConfigText(path, host);
    const result = edit(text, path);
    if (result !== text) edited.set(path, result);
  }
  return edited;
}

/** The values that go although the document does not name them. One that is simply replaced shows in the states. */
function lossesOf(before: readonly ScopeEntry[], after: readonly ScopeEntry[], desired: GitConfigState): ItemEffect[] {
  if (isPartial(desired) || (before.length < 2 && !desired.values)) return [];
  return before.flatMap((entry, index) => {
    if (after.some(({ value }) => value === entry.value)) return [];
    const shown = isCredential(entry.name, textOf(entry)) ? REDACTED : textOf(entry);
    return { kind: 'item', action: 'delete', noun: 'value', name: `${index + 1} of ${desired.name}`, before: shown };
  });
}

function overruled(entries: readonly ScopeEntry[], desired: GitConfigState): Error {
  const included = entries.findLast(({ includedBy }) => includedBy);
  if (!included?.includedBy) return refusal(`Cannot change '${desired.name}': it would not read back as it is given.`);
  const { line, path, includedBy } = included;
  return refusal(
    `Cannot change '${desired.name}': git also takes it from line ${line} of '${path}', which line ${includedBy.line} of '${includedBy.path}' includes.`,
    'Change it in that file, as included files are not edited.',
  );
}

/** A user's own value is meant to overrule the machine's, which still holds for the others. So this is only a warning. */
async function warnIfUserOverrules({ name, value }: GitConfigState, host: Host): Promise<void> {
  // The user's files are no part of this instance, so they are read apart from it, and their faults do not count.
  const apart = { ...host, files: undefined, onFileRead: undefined };
  const files = await locateFiles({ scope: 'global' }, apart).catch(() => undefined);
  const own = files && entriesNamed(await readScope(files, apart).catch(() => []), name).at(-1);
  if (own && value !== undefined && !hasValue(own, value)) {
    host.log('warn', `For this user, line ${own.line} of '${own.path}' overrules the system's '${name}'.`);
  }
}

export const gitSettings: FileProvider<GitConfigState> = {
  whyUnavailable: async (host) => whyNotUnderRoot(host) ?? (await whyMissing('git', host)),

  async read(desired, host) {
    const files = await locateFiles(desired, host);
    if (!files) return undefined;
    const entries = entriesNamed(await readScope(files, host), desired.name);
    const isOneValue = desired.value !== undefined && desired._exist !== false && !isPartial(desired);
    if (desired.scope === 'system' && isOneValue) await warnIfUserOverrules(desired, host);
    return stateOf(entriesThatCount(entries, desired, files.main), desired);
  },

  async planFiles({ desired, remainingWith }, host) {
    const { name, repository } = desired;
    if (desired._exist !== false && givenValues(desired).length === 0)
      throw refusal(`There is no setting '${name}', and a new one needs a 'value'.`);
    const files = await locateFiles(desired, host);
    if (!files) throw refusal(`'${repository}' is not a git repository.`);

    const before = entriesNamed(await readScope(files, host), name);
    const edited = await editFiles(before, desired, files, host);
    const after = entriesNamed(await readScope(files, host, edited), name);
    const state = stateOf(entriesThatCount(after, desired, files.main), desired);
    if (remainingWith(state).length > 0) throw overruled(after, desired);

    const format = (isPartial(desired) || desired.values ? gitListFormat : gitConfigFormat).name;
    const effects: FileEffect[] = [];
    for (const [path, text] of edited) {
      const planned = await planWrite(filesOf(host), path, contentOf(encodeKeepingStrayBytes(text)), 'edit');
      effects.push(...planned.map((effect) => (effect.write ? { ...effect, format } : effect)));
    }
    return {
      effects: [...effects, ...lossesOf(before, after, desired)],
      state: state && { value: state.value, values: state.values },
    };
  },

  withLocks: withGitLocks,

  async list(host) {
    const states: Actual<GitConfigState>[] = [];
    for (const scope of ['system', 'global'] as const) {
      const files = await locateFiles({ scope }, host);
      if (!files) continue;
      const entries = await readScope(files, host);
      const own = entries.filter(({ name, includedBy }) => !includedBy && /^[^.]+\./.test(name));
      for (const [name, { line, path }] of new Map(own.map((entry) => [readableText(entry.name), entry]))) {
        if (hasCredentialInName(name)) {
          host.log('warn', `The setting on line ${line} of '${path}' is left out: its name holds a credential.`);
          continue;
        }
        const setting = { name, scope, membership: 'exact' } as const;
        const counted = entriesThatCount(entriesNamed(entries, name), setting, files.main);
        states.push({ name, scope, ...stateOf(counted, setting) });
      }
    }
    return states;
  },

  async needsElevation(desired, host) {
    const path = (await locateFiles(desired, host))?.main ?? `${desired.repository}/.git/config`;
    return lacksRightsTo({ path }, 'replace-file', host);
  },
};
