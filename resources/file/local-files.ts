import { unlink } from 'node:fs/promises';
import { applyPermissions, hasAttributes, readAttributes, resolveAttributes } from '../disk/attributes';
import { effectsOnPath } from '../disk/effects';
import { withLock } from '../disk/lock';
import { absence, refuseOtherKind, unlessVacated } from '../disk/occupant';
import { entriesWithin, resolvePath, statOf } from '../disk/paths';
import { changeFile } from '../disk/replace-file';
import type { Actual, Change, Provider } from '../kit/provider';
import { attempt } from '../kit/refusal';
import { bodyFor, modeOfCopy, planContent, readContent } from './content';
import type { FileState } from './file';

const CONTENT_PROPERTIES = ['content', 'source', 'sha256', 'eol', 'encoding'] as const;

const managesContent = (desired: FileState): boolean => CONTENT_PROPERTIES.some((name) => desired[name] !== undefined);
const changesContent = ({ differs }: Change<FileState>): boolean => CONTENT_PROPERTIES.some(differs);

export const localFiles: Provider<FileState> = {
  async read(desired, host) {
    const path = resolvePath(desired.path, host);
    const stats = await statOf(path);
    if (!stats?.isFile()) return absence(desired, stats, host);
    const attributes = await readAttributes(path, stats, desired, host);
    // To guard the mode of a private key is no reason to show the key.
    if (hasAttributes(desired) && !managesContent(desired)) return attributes;
    return { ...attributes, ...(await readContent({ path, stats }, desired, host)) };
  },

  async plan(change, host) {
    const { desired } = change;
    const path = resolvePath(desired.path, host);
    if (desired._exist === false) {
      host.vacated?.add(path);
      return undefined;
    }
    const stats = unlessVacated(path, await statOf(path), host);
    refuseOtherKind(path, stats, 'file');
    await resolveAttributes(path, desired, host);
    return changesContent(change) ? planContent(desired, path, stats, host) : undefined;
  },

  async write(change, host) {
    const { desired } = change;
    const given = resolvePath(desired.path, host);
    const permissions = await resolveAttributes(given, desired, host);
    await changeFile(given, host, async (held) => {
      const { path, stats } = held;
      if (stats && !changesContent(change)) return applyPermissions(path, stats, permissions);
      const mode = permissions.mode ?? (stats ? undefined : await modeOfCopy(desired, host));
      return held.replace(await bodyFor(desired, stats && { path, stats }, host), { ...permissions, mode });
    });
  },

  async remove({ desired }, host) {
    const path = resolvePath(desired.path, host);
    await attempt(`remove '${path}'`, () => withLock(path, host, () => unlink(path)));
  },

  async list(host, scope) {
    const states: Actual<FileState>[] = [];
    for (const { shown, path, stats } of await entriesWithin(scope?.path ?? '.', host)) {
      if (!stats.isFile()) continue;
      const content = await readContent({ path, stats }, { path: shown }, host);
      states.push({ path: shown, ...content, ...(await readAttributes(path, stats, {}, host)) });
    }
    return states;
  },

  effects: (desired, host) => effectsOnPath(desired, managesContent(desired) ? 'replace-file' : 'in-place', host),
};
