import { randomUUID } from 'node:crypto';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { contentOf, planWrite, refuseOtherKind } from '#platform/files/plan-effects';
import { failure } from '#shared/problem/failure';
import { attempt, refusal } from '#shared/problem/refusal';
import { holdsCredential } from '#shared/text/credentials';
import { resolvePath } from '../disk/paths';
import { lacksRightsTo } from '../disk/rights';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { whyNotUnderRoot } from '../kit/system-root';
import { describeEnd, IN_ENGLISH, runTool, tryTool, whyMissing } from '../kit/tool';
import type { GitConfigState } from './git-config';

type Scope = Pick<GitConfigState, 'scope' | 'repository'>;

/** The config file of the repository rooted at this folder. Left to itself, git would also search parent folders. */
async function locateRepositoryFile(repository: string, host: Host): Promise<string | undefined> {
  const cwd = await filesOf(host).realPath(resolvePath(repository, host));
  const folder = await filesOf(host).stat(cwd);
  if (folder?.kind !== 'directory' || folder.isNew) return undefined;
  const env = { ...IN_ENGLISH.env, GIT_CEILING_DIRECTORIES: resolve(cwd, '..') };
  const result = await tryTool('git', ['rev-parse', '--git-path', 'config'], host, { cwd, env });
  if (result.exitCode === 0) return resolve(cwd, result.stdout.trim());
  if (result.stderr.includes('not a git repository')) return undefined;
  throw failure('failed', describeEnd('git', result));
}

/** The path depends on git's build. `git config --edit` passes it to the editor, so `echo` is the editor. */
async function locateSystemFile(host: Host): Promise<string> {
  const env = { ...IN_ENGLISH.env, GIT_EDITOR: 'echo' };
  return (await runTool('git', ['config', '--system', '--edit'], host, { env })).trim();
}

/** The config file of a scope. Undefined if the repository does not exist. */
async function locateFile({ scope, repository = '.' }: Scope, host: Host): Promise<string | undefined> {
  const { GIT_CONFIG_SYSTEM, GIT_CONFIG_GLOBAL, XDG_CONFIG_HOME } = host.env;
  if (scope === 'local') return locateRepositoryFile(repository, host);
  if (scope === 'system') return resolve(host.cwd, GIT_CONFIG_SYSTEM ?? (await locateSystemFile(host)));
  if (GIT_CONFIG_GLOBAL !== undefined) return resolve(host.cwd, GIT_CONFIG_GLOBAL);
  const own = resolvePath('~/.gitconfig', host);
  const shared = resolvePath(XDG_CONFIG_HOME ? `${XDG_CONFIG_HOME}/git/config` : '~/.config/git/config', host);
  return !(await filesOf(host).stat(own)) && (await filesOf(host).stat(shared)) ? shared : own;
}

/** `/dev/null` is a common way to switch a scope off, and reads as empty. */
async function readBytes(path: string, host: Host): Promise<Uint8Array> {
  const node = await filesOf(host).stat(path);
  if (node?.kind === 'directory') refuseOtherKind(path, node, 'file');
  return node ? filesOf(host).read(node) : new Uint8Array();
}

/** The values of each setting, by its name as git spells it. */
async function readSettings(scope: Scope, host: Host): Promise<Map<string, string[]>> {
  const settings = new Map<string, string[]>();
  const path = await locateFile(scope, host);
  if (path === undefined) return settings;
  // Do not log: git prints every setting of the scope, including credentials.
  const quiet = { ...host, log: () => undefined };
  const options = { ...IN_ENGLISH, stdin: await readBytes(path, host) };
  const result = await tryTool('git', ['config', '--file=-', '--no-includes', '--null', '--list'], quiet, options);
  if (result.exitCode !== 0) {
    const stderr = result.stderr.replace('standard input', () => `file ${path}`);
    throw failure('failed', describeEnd('git', { ...result, stdout: '', stderr }));
  }
  // In git's config, a name with no value means true.
  for (const [, name = '', value = 'true'] of result.stdout.matchAll(/([^\n\0]+)(?:\n([^\0]*))?\0/g)) {
    settings.set(name, [...(settings.get(name) ?? []), value]);
  }
  return settings;
}

/** Normalizes a name as git does: the section and key are lower-cased, and the subsection keeps its case. */
const spelledByGit = (name: string): string => name.replace(/^[^.]+|[^.]+$/g, (part) => part.toLowerCase());

const stateOf = (values: string[], asList = false): Actual<GitConfigState> =>
  asList || values.length > 1 ? { values } : { value: values[0] };

/** Escapes and quotes a value for git's config file. */
function quoted(value: string): string {
  const escaped = value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t');
  return /^ | $|[;#\r]/.test(value) ? `"${escaped}"` : escaped;
}

/**
 * Has git edit a private copy of the file, and gives the new bytes. No values remove the setting. git is given
 * placeholders, so that a secret value is neither on its command line nor in the copy.
 */
async function editCopy(bytes: Uint8Array, name: string, values: readonly string[], host: Host): Promise<Buffer> {
  const placeholders = new Map(values.map((value) => [randomUUID(), value]));
  const commands = [...placeholders.keys()].map((each, at) => [at === 0 ? '--replace-all' : '--add', '--', name, each]);
  const folder = await mkdtemp(join(tmpdir(), 'dsc-git-'));
  try {
    const copy = join(folder, 'config');
    await writeFile(copy, bytes);
    for (const words of values.length > 0 ? commands : [['--unset-all', '--', name]]) {
      await runTool('git', ['config', `--file=${copy}`, ...words], host, IN_ENGLISH);
    }
    // Latin-1 keeps every other byte as it is.
    let text = await readFile(copy, 'latin1');
    for (const [placeholder, value] of placeholders) {
      text = text.replace(placeholder, () => Buffer.from(quoted(value)).toString('latin1'));
    }
    return Buffer.from(text, 'latin1');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export const gitSettings: FileProvider<GitConfigState> = {
  whyUnavailable: async (host) => whyNotUnderRoot(host) ?? (await whyMissing('git', host)),

  async read(desired, host) {
    const values = (await readSettings(desired, host)).get(spelledByGit(desired.name));
    return values && stateOf(values, desired.values !== undefined);
  },

  async planFiles({ desired }, host) {
    const { name, repository, value, values } = desired;
    const isRemoval = desired._exist === false;
    const wanted = isRemoval ? [] : value === undefined ? values : [value];
    if (!wanted) throw refusal(`There is no setting '${name}', and a new one needs a 'value'.`);
    const path = await locateFile(desired, host);
    if (path === undefined) throw refusal(`'${repository}' is not a git repository.`);
    const before = await readBytes(path, host);
    const after = await attempt(`edit a copy of '${path}'`, () => editCopy(before, name, wanted, host));
    const effects = await planWrite(filesOf(host), path, contentOf(after), 'edit');
    return { effects, state: isRemoval ? undefined : { value, values } };
  },

  async list(host) {
    const states: Actual<GitConfigState>[] = [];
    for (const scope of ['system', 'global'] as const) {
      for (const [name, values] of await readSettings({ scope }, host)) {
        if (holdsCredential(name)) host.log('warn', `A ${scope} setting is left out: its name holds a credential.`);
        else states.push({ name, scope, ...stateOf(values) });
      }
    }
    return states;
  },

  async needsElevation(desired, host) {
    const path = (await locateFile(desired, host)) ?? `${desired.repository}/.git/config`;
    return lacksRightsTo({ path }, 'replace-file', host);
  },
};
