import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { isWindows } from '#platform/environment';
import { withFileLock } from '#platform/files/file-lock';
import { makeFolder } from '#platform/make-folder';
import { unlessMissing } from '#shared/problem/file-error';
import { attempt, refusal } from '#shared/problem/refusal';
import { tryParseJson } from '#shared/value/json';
import { isMap, valueAt, type Value } from '#shared/value/value';
import { resolvePath } from '../disk/paths';
import { lacksRightsTo } from '../disk/rights';
import { readText } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, Difference, ProgramProvider } from '../kit/provider';
import { whyNotUnderRoot } from '../kit/system-root';
import { runTool, whyMissing } from '../kit/tool';
import type { NpmPackageState } from './npm-package';

const npm = (verb: string, operands: readonly string[], host: Host): Promise<string> =>
  runTool('npm', [verb, '--global', '--no-audit', '--no-fund', '--no-update-notifier', '--', ...operands], host);

const locateGlobalFolder = async (host: Host): Promise<string> => (await npm('root', [], host)).trim();

async function readManifest(folder: string, name: string, host: Host): Promise<Value | undefined> {
  const text = await readText(join(folder, name, 'package.json'), host);
  return text === undefined ? undefined : (tryParseJson(text) ?? null);
}

async function readInstalled(folder: string, name: string, host: Host): Promise<Actual<NpmPackageState> | undefined> {
  const manifest = await readManifest(folder, name, host);
  if (manifest === undefined) return undefined;
  const version = valueAt(manifest, ['version']);
  // npm installs a folder as a link to it.
  const target = (await filesOf(host).lstat(join(folder, name)))?.target;
  return {
    name,
    version: typeof version === 'string' ? version : undefined,
    linkedTo: target && resolve(dirname(join(folder, name)), target),
  };
}

/** An interrupted installation, or the removal of a package with a command of the same name, leaves one missing. */
async function whyCommandMissing(folder: string, name: string, host: Host): Promise<string | undefined> {
  const manifest = await readManifest(folder, name, host);
  const [bin, ownName] = [valueAt(manifest, ['bin']), valueAt(manifest, ['name'])];
  const scripts = isMap(bin) ? [...bin] : typeof ownName === 'string' ? [[ownName, bin] as const] : [];
  const files = filesOf(host);
  for (const [command, script] of scripts) {
    const path = join(folder, isWindows ? '..' : '../../bin', basename(command));
    if (typeof script !== 'string' || (await files.stat(path)) || !(await files.stat(join(folder, name, script))))
      continue;
    const makesLinks = (await npm('config', ['get', 'bin-links'], host)).trim() !== 'false';
    return makesLinks ? `Its command '${path}' is missing.` : undefined;
  }
  return undefined;
}

async function listFolder(folder: string): Promise<string[]> {
  const names = (await attempt(`list '${folder}'`, () => unlessMissing(readdir(folder)))) ?? [];
  return names.filter((name) => !name.startsWith('.')).sort();
}

/** Two npm processes in one folder undo each other's work, so changes are made one at a time. */
async function change(verb: string, operand: string, host: Host): Promise<void> {
  const folder = await locateGlobalFolder(host);
  await attempt(`write to '${folder}'`, async () => {
    await makeFolder(folder);
    await withFileLock(folder, host, () => npm(verb, [operand], host));
  });
}

const needsOnlyCommands = ({ actual, differs }: Difference<NpmPackageState>): boolean =>
  actual !== undefined && !differs('version');

/** Refuses a source that is missing, or a folder with another version. Tells whether it is a folder. */
async function checkSource(path: string, { version }: NpmPackageState, host: Host): Promise<boolean> {
  const node = await filesOf(host).stat(path);
  if (!node) throw refusal(`The source '${path}' does not exist.`);
  if (node.kind !== 'directory') return false;
  const offered = valueAt(await readManifest(path, '.', host), ['version']);
  if (version === undefined || typeof offered !== 'string' || offered === version) return true;
  throw refusal(`The source '${path}' has version ${offered}, not ${version}.`);
}

export const globalPackages: ProgramProvider<NpmPackageState> = {
  whyUnavailable: async (host) => whyNotUnderRoot(host) ?? (await whyMissing('npm', host)),

  async read({ name }, host) {
    const folder = await locateGlobalFolder(host);
    const found = await readInstalled(folder, name, host);
    return found && { ...found, notInEffect: await whyCommandMissing(folder, name, host) };
  },

  async plan(difference, host) {
    const { desired, actual } = difference;
    if (desired._exist === false || needsOnlyCommands(difference)) return undefined;
    const path = desired.source === undefined ? undefined : resolvePath(desired.source, host);
    const isLinked = path !== undefined && (await checkSource(path, desired, host));
    const linkedTo = isLinked ? path : undefined;
    const lostLink = actual?.linkedTo === linkedTo ? undefined : actual?.linkedTo;
    return {
      effects: lostLink === undefined ? [] : [{ kind: 'item', action: 'delete', noun: 'link to', name: lostLink }],
      state: { linkedTo },
    };
  },

  write(difference, host) {
    const { name, version = 'latest', source } = difference.desired;
    if (needsOnlyCommands(difference)) return change('rebuild', name, host);
    return change('install', `${name}@${source === undefined ? version : `file:${resolvePath(source, host)}`}`, host);
  },

  remove: ({ desired }, host) => change('uninstall', desired.name, host),

  async list(host) {
    const folder = await locateGlobalFolder(host);
    const inScope = async (name: string): Promise<string[]> =>
      name.startsWith('@') ? (await listFolder(join(folder, name))).map((each) => `${name}/${each}`) : [name];
    const names = (await Promise.all((await listFolder(folder)).map(inScope))).flat();
    return (await Promise.all(names.map((name) => readInstalled(folder, name, host)))).filter(
      (state) => state !== undefined,
    );
  },

  needsElevation: async ({ name }, host) =>
    lacksRightsTo({ path: join(await locateGlobalFolder(host), name) }, 'replace-link', host),
};
