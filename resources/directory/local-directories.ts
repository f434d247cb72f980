import { dirname } from 'node:path';
import { planPermissions, planRemoval } from '#platform/files/plan-effects';
import { refusal } from '#shared/problem/refusal';
import { absence, readAttributes, resolveAttributes } from '../disk/attributes';
import { listWithin, resolvePath } from '../disk/paths';
import { lacksRightsTo } from '../disk/rights';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import type { DirectoryState } from './directory';

async function checkRemoval(path: string, recurse: boolean, host: Host): Promise<void> {
  if (dirname(path) === path) throw refusal(`'${path}' is the root of the file system, which is never removed.`);
  const files = filesOf(host);
  if (recurse || (await files.lstat(path))?.kind === 'link' || (await files.list(path)).length === 0) return;
  throw refusal(`The directory '${path}' is not empty.`, "To remove all that is in it too, add 'recurse: true'.");
}

export const localDirectories: FileProvider<DirectoryState> = {
  async read(desired, host) {
    const path = resolvePath(desired.path, host);
    const node = await filesOf(host).stat(path);
    return node?.kind === 'directory' ? readAttributes(path, node, desired, host) : absence(desired, node, host);
  },

  async planFiles({ desired }, host) {
    const path = resolvePath(desired.path, host);
    if (desired._exist === false) {
      await checkRemoval(path, desired.recurse, host);
      return { effects: await planRemoval(filesOf(host), path, { recursive: desired.recurse }) };
    }
    const permissions = await resolveAttributes(path, desired, host);
    return { effects: await planPermissions(filesOf(host), path, 'directory', permissions) };
  },

  async list(host, scope) {
    const states: Actual<DirectoryState>[] = [];
    for (const { shown, path, node } of await listWithin(scope?.path ?? '.', host)) {
      if (node.kind === 'directory') states.push({ path: shown, ...(await readAttributes(path, node, {}, host)) });
    }
    return states;
  },

  needsElevation: (desired, host) => lacksRightsTo(desired, 'in-place', host),
};
