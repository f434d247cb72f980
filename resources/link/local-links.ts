import type { Stats } from 'node:fs';
import { readlink, unlink } from 'node:fs/promises';
import { readAttributes, resolveAttributes, type Permissions } from '../disk/attributes';
import { effectsOnPath } from '../disk/effects';
import { withLock } from '../disk/lock';
import { absence, refuseOtherKind, unlessVacated } from '../disk/occupant';
import { entriesWithin, expandHome, linkStatOf, resolvePath, withParents } from '../disk/paths';
import { replaceLink } from '../disk/replace-link';
import type { Host } from '../kit/built-in';
import type { Actual, Provider } from '../kit/provider';
import { attempt, refusal } from '../kit/refusal';
import type { LinkState } from './link';

async function describe(path: string, stats: Stats, desired: LinkState, host: Host): Promise<Actual<LinkState>> {
  const target = await attempt(`read the link '${path}'`, () => readlink(path));
  const { owner, group } = await readAttributes(path, stats, desired, host);
  const isDesired = desired.target !== undefined && expandHome(desired.target, host) === target;
  return { target: isDesired ? desired.target : target, owner, group };
}

async function point(path: string, target: string, wanted: Permissions): Promise<void> {
  const stats = await linkStatOf(path);
  refuseOtherKind(path, stats, 'link');
  const { uid = stats?.uid, gid = stats?.gid } = wanted;
  await replaceLink(path, target, { uid, gid });
}

function targetOf(path: string, target: string | undefined): string {
  if (target === undefined) throw refusal(`Cannot create the link '${path}': it has no 'target'.`);
  return target;
}

export const localLinks: Provider<LinkState> = {
  async read(desired, host) {
    const path = resolvePath(desired.path, host);
    const stats = await linkStatOf(path);
    return stats?.isSymbolicLink() ? describe(path, stats, desired, host) : absence(desired, stats, host);
  },

  async plan({ desired, actual }, host) {
    const path = resolvePath(desired.path, host);
    if (desired._exist === false) {
      host.vacated?.add(path);
      return undefined;
    }
    refuseOtherKind(path, unlessVacated(path, await linkStatOf(path), host), 'link');
    await resolveAttributes(path, desired, host);
    return { target: targetOf(path, desired.target ?? actual?.target) };
  },

  async write({ desired, actual }, host) {
    const path = resolvePath(desired.path, host);
    const target = targetOf(path, desired.target === undefined ? actual?.target : expandHome(desired.target, host));
    const permissions = await resolveAttributes(path, desired, host);
    await attempt(`write the link '${path}'`, () =>
      withParents(path, () => withLock(path, host, () => point(path, target, permissions))),
    );
  },

  async remove({ desired }, host) {
    const path = resolvePath(desired.path, host);
    await attempt(`remove the link '${path}'`, () => unlink(path));
  },

  async list(host, scope) {
    const states: Actual<LinkState>[] = [];
    for (const { shown, path, stats } of await entriesWithin(scope?.path ?? '.', host)) {
      if (stats.isSymbolicLink()) states.push({ path: shown, ...(await describe(path, stats, { path: shown }, host)) });
    }
    return states;
  },

  effects: (desired, host) => effectsOnPath(desired, 'replace-link', host),
};
