import { lchown, rename, rm, rmdir, symlink, unlink } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { errorCode, failedWith, failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { attempt } from '#shared/problem/refusal';
import type { Content, FileEffect, FileNode, Permissions } from '#shared/run/change';
import { encodeKeepingStrayBytes } from '#shared/text/stray-bytes';
import { makeFolder } from '../make-folder';
import { writeExtendedAttributes } from './extended-attributes';
import { withFileLock, type LockContext } from './file-lock';
import { FileView, readNode } from './file-view';
import { overwriteInPlace, whyInPlace } from './in-place';
import { applyPermissions, mergePermissions } from './permissions';
import { contentOf, listEntries, planWrite } from './plan-effects';
import { flushFolder, replaceFile, siblingPath, STALE, staleFailure, TEMPORARY } from './replace-file';

/** Each retry means that another writer succeeded, so this also limits the concurrent writers of one file. */
const MAX_ATTEMPTS = 50;
const NO_ROOM = ['ENOSPC', 'EDQUOT'];

/** Plans and applies again while another process changes a file in between. For a change that nobody has reviewed. */
export async function retryIfStale<Result>(planAndApply: () => Promise<Result>): Promise<Result> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await planAndApply();
    } catch (error) {
      if (!failedWith(error, STALE) || attempts === MAX_ATTEMPTS) throw error;
    }
  }
}

async function isAsPlanned(
  { before }: FileEffect,
  found: FileNode | undefined,
  signal?: AbortSignal,
): Promise<boolean> {
  if (!before || !found) return before === found;
  if (before.kind !== found.kind || before.target !== found.target) return false;
  // Compare permissions only if they were read from the disk: those of a pending node were predicted.
  if (before.onDisk && (before.mode !== found.mode || before.uid !== found.uid || before.gid !== found.gid))
    return false;
  return before.sha256 === undefined || before.sha256 === (await new FileView(signal).hash(found));
}

/** Whether the path is still as it was planned from, so that the effect has not been carried out. */
export const isPending = async (effect: FileEffect): Promise<boolean> =>
  isAsPlanned(effect, await readNode(effect.path));

async function createDirectory({ path, permissions, attributes }: FileEffect): Promise<boolean> {
  // Another process may just have created the same folder.
  const isCreated = await makeFolder(path, permissions.mode === undefined ? 0o777 : 0o700);
  try {
    const node = await readNode(path);
    if (node?.kind !== 'directory') throw staleFailure(path);
    if (attributes) await writeExtendedAttributes(path, attributes);
    await applyPermissions(path, attributes ? ((await readNode(path)) ?? node) : node, permissions);
  } catch (error) {
    if (isCreated) await rmdir(path);
    throw error;
  }
  return isCreated;
}

/** Replaces a link atomically, so that the path is never missing. */
async function replaceLink(path: string, target: string, { uid, gid }: Permissions): Promise<void> {
  const temporary = siblingPath(path, TEMPORARY);
  await unlessMissing(unlink(temporary));
  await symlink(Buffer.from(encodeKeepingStrayBytes(target)), temporary);
  try {
    if ((uid ?? gid) !== undefined) await lchown(temporary, uid ?? -1, gid ?? -1);
    await rename(temporary, path);
  } catch (error) {
    await unlink(temporary);
    throw error;
  }
}

async function remove({ path, before, entries }: FileEffect, signal: AbortSignal): Promise<void> {
  if (before?.kind !== 'directory') return unlink(path);
  if (!entries) return rmdir(path);
  // Refuse if entries appeared since the plan: they were not reviewed or backed up. A truncated list cannot be checked.
  if (entries.every(({ unlisted }) => unlisted !== 'size')) {
    const planned = new Set(entries.map((entry) => entry.path));
    const found = await listEntries(new FileView(signal), path);
    if (found.some((entry) => !planned.has(entry.path))) throw staleFailure(path);
  }
  return rm(path, { recursive: true });
}

async function writeFile(effect: FileEffect, content: Content, found: FileNode | undefined, context: LockContext) {
  const { path, after, attributes } = effect;
  const permissions = found ? mergePermissions(found, effect.permissions) : effect.permissions;
  const options = { permissions, attributes, sha256: after?.sha256, signal: context.signal };
  try {
    const isInPlace = found !== undefined && (await whyInPlace(path, found, permissions)) !== undefined;
    if (!isInPlace && (await replaceFile(path, content, options, found))) return;
  } catch (error) {
    if (!found) throw error;
    // A full disk has no room for a second file, but content that is no longer than the old needs none.
    const fits = NO_ROOM.includes(errorCode(error) ?? '') && (after?.size ?? 0) <= found.size;
    if (!fits && errorCode(error) !== 'EBUSY') throw error;
  }
  await overwriteInPlace(path, content, options, context.env);
}

async function applyEffect(effect: FileEffect, context: LockContext): Promise<void> {
  const { signal } = context;
  const { path, after, write } = effect;
  const found = await readNode(path);
  if (!(await isAsPlanned(effect, found, signal))) throw staleFailure(path);
  const permissions = found ? mergePermissions(found, effect.permissions) : effect.permissions;
  if (!after) await remove(effect, signal);
  else if (write) await writeFile(effect, write, found, context);
  else if (after.target !== undefined) await replaceLink(path, after.target, permissions);
  else if (found) await applyPermissions(path, found, permissions);
  else throw failure('failed', `The plan has no content for '${path}'.`);
}

const verbFor = ({ after }: FileEffect): string =>
  !after ? 'remove' : after.kind === 'link' ? 'write the link' : 'write';

/**
 * Carries out exactly these effects. Each path is locked, and must still hold what was planned from: otherwise it
 * fails with the code `STALE`. After a failure, the folders that it created are removed again.
 */
export async function applyEffects(effects: readonly FileEffect[], context: LockContext): Promise<void> {
  const created: string[] = [];
  try {
    for (const effect of effects) {
      const { path, before, after } = effect;
      if (!before && after?.kind === 'directory') {
        // If creating a parent folder fails, report the error against the file that needed it.
        const last = effects.at(-1) ?? effect;
        const action = last.after?.kind === 'directory' ? 'create' : verbFor(last);
        if (await attempt(`${action} '${last.path}'`, () => createDirectory(effect))) created.push(path);
      } else {
        await attempt(`${verbFor(effect)} '${path}'`, () =>
          withFileLock(path, context, () => applyEffect(effect, context)),
        );
      }
    }
  } catch (error) {
    for (const folder of created.reverse()) await rmdir(folder).catch(() => undefined);
    throw error;
  }
  for (const folder of new Set(effects.map(({ path }) => dirname(path)))) await flushFolder(folder);
}

/** Saves a user's own file as a resource would: it keeps its permissions, its extended attributes and its links. */
export function saveFile(path: string, bytes: Uint8Array): Promise<void> {
  const context = { env: process.env, cwd: process.cwd(), signal: new AbortController().signal };
  return retryIfStale(async () =>
    applyEffects(await planWrite(new FileView(), resolve(path), contentOf(bytes), 'replace'), context),
  );
}
