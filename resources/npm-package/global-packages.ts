import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { withFileLock } from '#platform/files/file-lock';
import { unlessMissing } from '#shared/problem/file-error';
import { attempt, refusal } from '#shared/problem/refusal';
import { tryParseJson } from '#shared/value/json';
import { valueAt } from '#shared/value/value';
import { resolvePath } from '../disk/paths';
import { lacksRightsTo } from '../disk/rights';
import { readText } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, ProgramProvider } from '../kit/provider';
import { whyNotUnderRoot } from '../kit/system-root';
import { runTool, whyMissing } from '../kit/tool';
import type { NpmPackageState } from './npm-package';

const npm = (verb: string, operands: readonly string[], host: Host): Promise<string> =>
  runTool('npm', [verb, '--global', '--no-audit', '--no-fund', '--no-update-notifier', '--', ...operands], host);

const locateGlobalFolder = async (host: Host): Promise<string> => (await npm('root', [], host)).trim();

async function readInstalled(folder: string, name: string, host: Host): Promise<Actual<NpmPackageState> | undefined> {
  const manifest = await readText(join(folder, name, 'package.json'), host);
  if (manifest === undefined) return undefined;
  const version = valueAt(tryParseJson(manifest), ['version']);
  return { name, version: typeof version === 'string' ? version : undefined };
}

async function listFolder(folder: string): Promise<string[]> {
  const names = (await attempt(`list '${folder}'`, () => unlessMissing(readdir(folder)))) ?? [];
  return names.filter((name) => !name.startsWith('.')).sort();
}

/** Two npm processes in one folder undo each other's work, so changes are made one at a time. */
async function change(verb: string, operand: string, host: Host): Promise<void> {
  const folder = await locateGlobalFolder(host);
  await attempt(`write to '${folder}'`, async () => {
    await mkdir(folder, { recursive: true });
    await withFileLock(folder, host, () => npm(verb, [operand], host));
  });
}

export const globalPackages: ProgramProvider<NpmPackageState> = {
  whyUnavailable: async (host) => whyNotUnderRoot(host) ?? (await whyMissing('npm', host)),

  read: async ({ name }, host) => readInstalled(await locateGlobalFolder(host), name, host),

  async plan({ desired: { source, _exist } }, host) {
    const path = source === undefined || _exist === false ? undefined : resolvePath(source, host);
    if (path !== undefined && !(await filesOf(host).stat(path))) throw refusal(`The source '${path}' does not exist.`);
    return undefined;
  },

  write: ({ desired: { name, version = 'latest', source } }, host) =>
    change('install', `${name}@${source === undefined ? version : `file:${resolvePath(source, host)}`}`, host),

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
