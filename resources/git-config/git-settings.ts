import { resolve } from 'node:path';
import { failure } from '#shared/problem/failure';
import { effectsOnPath } from '../disk/effects';
import { withLock } from '../disk/lock';
import { realPathOf, resolvePath, statOf } from '../disk/paths';
import type { Host } from '../kit/built-in';
import { holdsCredential } from '../kit/export-rules';
import type { Actual, Provider } from '../kit/provider';
import { attempt, refusal } from '../kit/refusal';
import { whyNotUnderRoot } from '../kit/system-root';
import { describeEnd, IN_ENGLISH, runTool, tryTool, whyMissing } from '../kit/tool';
import type { GitConfigState } from './git-config';

type Place = Pick<GitConfigState, 'scope' | 'repository'>;

/** The file of a repository, if the folder is the top of one. Going by the folder alone, git would take one above it. */
async function repositoryFile(repository: string, host: Host): Promise<string | undefined> {
  const cwd = await realPathOf(resolvePath(repository, host));
  if (!(await statOf(cwd))?.isDirectory()) return undefined;
  const env = { ...IN_ENGLISH.env, GIT_CEILING_DIRECTORIES: resolve(cwd, '..') };
  const result = await tryTool('git', ['rev-parse', '--git-path', 'config'], host, { cwd, env });
  if (result.exitCode === 0) return resolve(cwd, result.stdout.trim());
  if (result.stderr.includes('not a git repository')) return undefined;
  throw failure('failed', describeEnd('git', result));
}

/** The options that choose the file. Nothing if there is no such repository. */
async function selectorOf({ scope, repository = '.' }: Place, host: Host): Promise<string | undefined> {
  if (scope !== 'local') return `--${scope}`;
  const file = await repositoryFile(repository, host);
  return file && `--file=${file}`;
}

/** Where git keeps the scope, as far as can be told without asking it, which only recent versions allow. */
async function fileOf({ scope, repository = '.' }: Place, host: Host): Promise<string> {
  const { GIT_CONFIG_SYSTEM, GIT_CONFIG_GLOBAL, XDG_CONFIG_HOME = '~/.config' } = host.env;
  if (scope === 'system') return GIT_CONFIG_SYSTEM ?? '/etc/gitconfig';
  if (scope === 'local')
    return (await repositoryFile(repository, host)) ?? resolvePath(`${repository}/.git/config`, host);
  const [own, shared] = [resolvePath('~/.gitconfig', host), resolvePath(`${XDG_CONFIG_HOME}/git/config`, host)];
  return GIT_CONFIG_GLOBAL ?? (!(await statOf(own)) && (await statOf(shared)) ? shared : own);
}

/** The values of each setting, by its name as git spells it. */
async function settingsOf(place: Place, host: Host): Promise<Map<string, string[]>> {
  const settings = new Map<string, string[]>();
  const selector = await selectorOf(place, host);
  if (selector === undefined) return settings;
  // It prints every setting of the scope, credentials too, which have no place in the trace.
  const quiet = { ...host, log: () => undefined };
  const result = await tryTool('git', ['config', selector, '--null', '--list'], quiet, IN_ENGLISH);
  if (result.exitCode !== 0 && !result.stderr.includes('No such file or directory')) {
    throw failure('failed', describeEnd('git', { ...result, stdout: '' }));
  }
  // A name that stands alone means true.
  for (const [, name = '', value = 'true'] of result.stdout.matchAll(/([^\n\0]+)(?:\n([^\0]*))?\0/g)) {
    settings.set(name, [...(settings.get(name) ?? []), value]);
  }
  return settings;
}

/** Only the middle of a name, the subsection, has letter case. */
const spelledByGit = (name: string): string => name.replace(/^[^.]+|[^.]+$/g, (part) => part.toLowerCase());

const stateOf = (values: string[], asList = false): Actual<GitConfigState> =>
  asList || values.length > 1 ? { values } : { value: values[0] };

/** git fails rather than wait for its own lock, so changes to one file take turns. */
async function change(desired: GitConfigState, host: Host, commands: readonly (readonly string[])[]): Promise<void> {
  const [selector = '', file] = [await selectorOf(desired, host), await realPathOf(await fileOf(desired, host))];
  await attempt(`write '${file}'`, () =>
    withLock(file, host, async () => {
      for (const words of commands) await runTool('git', ['config', selector, ...words], host, IN_ENGLISH);
    }),
  );
}

export const gitSettings: Provider<GitConfigState> = {
  whyUnavailable: async (host) => whyNotUnderRoot(host) ?? (await whyMissing('git', host)),

  async read(desired, host) {
    const values = (await settingsOf(desired, host)).get(spelledByGit(desired.name));
    return values && stateOf(values, desired.values !== undefined);
  },

  async plan({ desired }, host) {
    const { name, repository, value, values } = desired;
    if (desired._exist === false) return undefined;
    if ((value ?? values) === undefined) throw refusal(`There is no setting '${name}', and a new one needs a 'value'.`);
    if ((await selectorOf(desired, host)) === undefined) throw refusal(`'${repository}' is not a git repository.`);
    return { value, values };
  },

  write({ desired }, host) {
    const { name, value = '', values = [value] } = desired;
    const commands = values.map((each, at) => [at === 0 ? '--replace-all' : '--add', '--', name, each]);
    return change(desired, host, commands);
  },

  remove: ({ desired }, host) => change(desired, host, [['--unset-all', '--', desired.name]]),

  async list(host) {
    const states: Actual<GitConfigState>[] = [];
    for (const scope of ['system', 'global'] as const) {
      for (const [name, values] of await settingsOf({ scope }, host)) {
        if (holdsCredential(name)) host.log('warn', `A ${scope} setting is left out: its name holds a credential.`);
        else states.push({ name, scope, ...stateOf(values) });
      }
    }
    return states;
  },

  effects: async (desired, host) => effectsOnPath({ path: await fileOf(desired, host) }, 'replace-file', host),
};
