import { mkdir, opendir, rm, rmdir, stat, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { applyPermissions, readAttributes, resolveAttributes, type Permissions } from '../disk/attributes';
import { effectsOnPath } from '../disk/effects';
import { absence, refuseOtherKind, unlessVacated } from '../disk/occupant';
import { entriesWithin, linkStatOf, realPathOf, resolvePath, statOf, withParents } from '../disk/paths';
import type { Host } from '../kit/built-in';
import type { Actual, Provider } from '../kit/provider';
import { attempt, refusal } from '../kit/refusal';
import type { DirectoryState } from './directory';

const isLink = async (path: string): Promise<boolean> => (await linkStatOf(path))?.isSymbolicLink() ?? false;

async function isEmpty(path: string, { vacated }: Host): Promise<boolean> {
  for await (const { name } of await attempt(`list '${path}'`, () => opendir(path))) {
    if (!vacated?.has(join(path, name))) return false;
  }
  return true;
}

async function checkRemoval(path: string, recurse: boolean, host: Host): Promise<void> {
  if (dirname(path) === path) throw refusal(`'${path}' is the root of the file system, which is never removed.`);
  if (recurse || (await isLink(path)) || (await isEmpty(path, host))) return;
  throw refusal(`The directory '${path}' is not empty.`, "To remove all that is in it too, add 'recurse: true'.");
}

async function create(path: string, permissions: Permissions): Promise<void> {
  // Being recursive, it does not mind that a concurrent instance has just made this folder for a file of its own.
  const made = await mkdir(path, { recursive: true, mode: permissions.mode === undefined ? 0o777 : 0o700 });
  try {
    await applyPermissions(path, await stat(path), permissions);
  } catch (error) {
    if (made !== undefined) await rmdir(path);
    throw error;
  }
}

export const localDirectories: Provider<DirectoryState> = {
  async read(desired, host) {
    const path = resolvePath(desired.path, host);
    const stats = await statOf(path);
    return stats?.isDirectory() ? readAttributes(path, stats, desired, host) : absence(desired, stats, host);
  },

  async plan({ desired }, host) {
    const path = resolvePath(desired.path, host);
    if (desired._exist === false) {
      await checkRemoval(path, desired.recurse, host);
      host.vacated?.add(path);
    } else {
      refuseOtherKind(path, unlessVacated(path, await statOf(path), host), 'directory');
      await resolveAttributes(path, desired, host);
    }
    return undefined;
  },

  async write({ desired }, host) {
    const path = await realPathOf(resolvePath(desired.path, host));
    const [stats, permissions] = [await statOf(path), await resolveAttributes(path, desired, host)];
    if (stats) await applyPermissions(path, stats, permissions);
    else await attempt(`create '${path}'`, () => withParents(path, () => create(path, permissions)));
  },

  async remove({ desired }, host) {
    const path = resolvePath(desired.path, host);
    await attempt(`remove '${path}'`, async () => {
      if (await isLink(path)) await unlink(path);
      else await (desired.recurse ? rm(path, { recursive: true }) : rmdir(path));
    });
  },

  async list(host, scope) {
    const states: Actual<DirectoryState>[] = [];
    for (const { shown, path, stats } of await entriesWithin(scope?.path ?? '.', host)) {
      if (stats.isDirectory()) states.push({ path: shown, ...(await readAttributes(path, stats, {}, host)) });
    }
    return states;
  },

  effects: (desired, host) => effectsOnPath(desired, 'in-place', host),
};
