import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from '#shared/problem/file-error';
import { tryParseJson } from '#shared/value/json';
import { valueAt } from '#shared/value/value';
import { effectsOnPath } from '../disk/effects';
import { withLock } from '../disk/lock';
import { resolvePath, statOf } from '../disk/paths';
import { readText } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import type { Actual, Provider } from '../kit/provider';
import { attempt, refusal } from '../kit/refusal';
import { whyNotUnderRoot } from '../kit/system-root';
import { runTool, whyMissing } from '../kit/tool';
import type { NpmPackageState } from './npm-package';

const npm = (verb: string, operands: readonly string[], host: Host): Promise<string> =>
  runTool('npm', [verb, '--global', '--no-audit', '--no-fund', '--no-update-notifier', '--', ...operands], host);

const folderOn = async (host: Host): Promise<string> => (await npm('root', [], host)).trim();

async function installed(folder: string, name: string): Promise<Actual<NpmPackageState> | undefined> {
  const manifest = await readText(join(folder, name, 'package.json'));
  if (manifest === undefined) return undefined;
  const version = valueAt(tryParseJson(manifest), ['version']);
  return { name, version: typeof version === 'string' ? version : undefined };
}

async function namesIn(folder: string): Promise<string[]> {
  const names = (await attempt(`list '${folder}'`, () => unlessMissing(readdir(folder)))) ?? [];
  return names.filter((name) => !name.startsWith('.')).sort();
}

/** Two npm processes in one folder undo each other's work, so changes take turns. */
async function change(verb: string, operand: string, host: Host): Promise<void> {
  const folder = await folderOn(host);
  await attempt(`write to '${folder}'`, async () => {
    await mkdir(folder, { recursive: true });
    await withLock(folder, host, () => npm(verb, [operand], host));
  });
}

export const globalPackages: Provider<NpmPackageState> = {
  whyUnavailable: async (host) => whyNotUnderRoot(host) ?? (await whyMissing('npm', host)),

  read: async ({ name }, host) => installed(await folderOn(host), name),

  async plan({ desired: { source, _exist } }, host) {
    const path = source === undefined || _exist === false ? undefined : resolvePath(source, host);
    if (path !== undefined && !(await statOf(path))) throw refusal(`The source '${path}' does not exist.`);
    return undefined;
  },

  write: ({ desired: { name, version = 'latest', source } }, host) =>
    change('install', `${name}@${source === undefined ? version : `file:${resolvePath(source, host)}`}`, host),

  remove: ({ desired }, host) => change('uninstall', desired.name, host),

  async list(host) {
    const folder = await folderOn(host);
    const inScope = async (name: string): Promise<string[]> =>
      name.startsWith('@') ? (await namesIn(join(folder, name))).map((each) => `${name}/${each}`) : [name];
    const names = (await Promise.all((await namesIn(folder)).map(inScope))).flat();
    return (await Promise.all(names.map((name) => installed(folder, name)))).filter((state) => state !== undefined);
  },

  async effects({ name }, host) {
    const { needsElevation } = await effectsOnPath({ path: join(await folderOn(host), name) }, 'replace-link', host);
    return { needsElevation };
  },
};
