// Finds the files of a scope, and reads them with their includes in the order in which git does.
import { dirname, resolve } from 'node:path';
import { refuseOtherKind } from '#platform/files/plan-effects';
import { LIMITS } from '#shared/limits';
import { failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { decodeKeepingStrayBytes } from '#shared/text/stray-bytes';
import { expandHome, resolvePath } from '../disk/paths';
import { filesOf, type Host } from '../kit/built-in';
import { describeEnd, IN_ENGLISH, runTool, tryTool } from '../kit/tool';
import { entriesIn, parseConfig, type ConfigEntry } from './config-syntax';
import type { GitConfigState } from './git-config';

/** git's own limit. */
const MAX_INCLUDE_DEPTH = 10;
const INCLUDE = /^include(?:if\.(.*))?\.path$/s;

export type Scope = Pick<GitConfigState, 'scope' | 'repository'>;

export interface ScopeFiles {
  /** In the order in which git reads them. */
  readonly paths: readonly string[];
  /** The one that new values go to. */
  readonly main: string;
  /** The folder of the repository, for the scope `local`. */
  readonly repository?: string;
}

export interface ScopeEntry extends ConfigEntry {
  readonly path: string;
  /** For an entry of an included file, the include in the scope's own file that leads to it. */
  readonly includedBy?: ScopeEntry;
}

export const isInclude = (name: string): boolean => INCLUDE.test(name);

/** Only the repository rooted at this folder. Left to itself, git would also search parent folders. */
async function locateRepository(given: string, host: Host): Promise<ScopeFiles | undefined> {
  const cwd = await filesOf(host).realPath(resolvePath(given, host));
  const folder = await filesOf(host).stat(cwd);
  if (folder?.kind !== 'directory' || folder.isNew) return undefined;
  const env = { ...IN_ENGLISH.env, GIT_CEILING_DIRECTORIES: resolve(cwd, '..') };
  const result = await tryTool('git', ['rev-parse', '--git-path', 'config'], host, { cwd, env });
  if (result.exitCode === 0) return { ...oneFile(resolve(cwd, result.stdout.trim())), repository: cwd };
  if (result.stderr.includes('not a git repository')) return undefined;
  throw failure('failed', describeEnd('git', result));
}

/** The path depends on git's build. `git config --edit` passes it to the editor, so `echo` is the editor. */
async function locateSystemFile(host: Host): Promise<string> {
  const env = { ...IN_ENGLISH.env, GIT_EDITOR: 'echo' };
  return (await runTool('git', ['config', '--system', '--edit'], host, { env })).trim();
}

const oneFile = (path: string): ScopeFiles => ({ paths: [path], main: path });

/** Gives nothing if the repository does not exist. */
export async function locateFiles({ scope, repository = '.' }: Scope, host: Host): Promise<ScopeFiles | undefined> {
  const { GIT_CONFIG_SYSTEM, GIT_CONFIG_GLOBAL, XDG_CONFIG_HOME } = host.env;
  if (scope === 'local') return locateRepository(repository, host);
  if (scope === 'system') return oneFile(resolve(host.cwd, GIT_CONFIG_SYSTEM ?? (await locateSystemFile(host))));
  if (GIT_CONFIG_GLOBAL !== undefined) return oneFile(resolve(host.cwd, GIT_CONFIG_GLOBAL));
  const files = filesOf(host);
  const own = resolvePath('~/.gitconfig', host);
  const shared = resolvePath(XDG_CONFIG_HOME ? `${XDG_CONFIG_HOME}/git/config` : '~/.config/git/config', host);
  // git passes over this one if it may not look at it.
  if (!(await files.stat(shared).catch(() => undefined))) return oneFile(own);
  const isOnlyOne = !(await files.stat(own)) || (await files.realPath(own)) === (await files.realPath(shared));
  return isOnlyOne ? oneFile(shared) : { paths: [shared, own], main: own };
}

/** git takes a file as bytes, and new text as UTF-8. A missing file is empty, and so is `/dev/null`. */
export async function readConfigText(path: string, host: Host): Promise<string> {
  const node = await filesOf(host).stat(path);
  if (!node) return '';
  if (node.kind === 'directory') refuseOtherKind(path, node, 'file');
  if (node.size > LIMITS.documentBytes) {
    throw refusal(
      `'${path}' is larger than ${LIMITS.documentBytes / 2 ** 20} MiB, the limit for a text that is edited.`,
    );
  }
  return decodeKeepingStrayBytes(await filesOf(host).read(node));
}

/** The files that git reads in a repository. Only git can tell which conditions of `includeIf` hold there. */
async function listFilesInUse(cwd: string, host: Host): Promise<Set<string>> {
  const args = ['config', '--local', '--includes', '--null', '--show-origin', '--name-only', '--list'];
  // Do not log the names: that of a URL may hold a credential.
  const listed = await runTool('git', args, { ...host, log: () => undefined }, { ...IN_ENGLISH, cwd });
  const origins = new Set(Array.from(listed.matchAll(/file:([^\0]*)\0[^\0]*\0/g), ([, path = '']) => path));
  return new Set(await Promise.all([...origins].map((path) => filesOf(host).realPath(resolve(cwd, path)))));
}

/**
 * Every entry of a scope, in the order in which git reads them. Outside a repository no `includeIf` applies.
 *
 * @param edited Texts to use in place of those of some files.
 */
export async function readScope(
  { paths, repository }: ScopeFiles,
  host: Host,
  edited: ReadonlyMap<string, string> = new Map(),
): Promise<ScopeEntry[]> {
  const entries: ScopeEntry[] = [];
  let inUse: Set<string> | undefined;

  const includedPath = async ({ name, value, path }: ScopeEntry): Promise<string | undefined> => {
    const [match, condition] = INCLUDE.exec(name) ?? [];
    if (match === undefined || value === true || value === '') return undefined;
    const target = resolve(dirname(path), expandHome(value, host));
    if (condition === undefined) return target;
    if (repository === undefined) return undefined;
    inUse ??= await listFilesInUse(repository, host);
    return inUse.has(await filesOf(host).realPath(target)) ? target : undefined;
  };

  const readFile = async (path: string, depth: number, includedBy?: ScopeEntry): Promise<void> => {
    if (depth > MAX_INCLUDE_DEPTH)
      throw refusal(`The includes that lead to '${path}' form a loop, or nest too deeply.`);
    const text = edited.get(path) ?? (await readConfigText(path, host));
    for (const found of entriesIn(parseConfig(text, `'${path}'`))) {
      const entry = { ...found, path, includedBy };
      entries.push(entry);
      const target = await includedPath(entry);
      if (target !== undefined) await readFile(target, depth + 1, includedBy ?? entry);
    }
  };

  for (const path of paths) await readFile(path, 0);
  return entries;
}
