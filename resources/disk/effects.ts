import { access, constants } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode, Failure } from '#shared/problem/failure';
import type { Effects, Host } from '../kit/built-in';
import { accountId } from './accounts';
import { hasAttributes, type Attributes } from './attributes';
import { linkStatOf, missingParents, realPathOf, resolvePath } from './paths';

const isDenied = (path: string, rights: number): Promise<boolean> =>
  access(path, rights).then(
    () => false,
    (error: unknown) => errorCode(error) === 'EACCES',
  );

/** An ordinary user can give a file only to themselves, and to a group that they are in. */
async function isForeign(path: string, { owner, group }: Attributes, host: Host): Promise<boolean> {
  const uid =
    owner === undefined ? (await linkStatOf(path))?.uid : ((await accountId('user', owner, path, host)) ?? -1);
  if (uid !== undefined && uid !== process.geteuid?.()) return true;
  return group !== undefined && !process.getgroups?.().includes((await accountId('group', group, path, host)) ?? -1);
}

interface Target extends Attributes {
  readonly path: string;
  readonly _exist?: boolean;
}

/** How what exists is changed: a link itself or the file behind it is replaced, or only attributes are set. */
type Manner = 'replace-link' | 'replace-file' | 'in-place';

async function needsElevation(path: string, firstNew: string, desired: Target, manner: Manner, host: Host) {
  if (process.geteuid?.() === 0) return false;
  const isRemoval = desired._exist === false;
  const isInPlace = manner === 'in-place' && !isRemoval && (await linkStatOf(path)) !== undefined;
  if (!isInPlace && (await isDenied(dirname(firstNew), constants.W_OK))) return true;
  if (process.platform === 'win32' || (isInPlace && !hasAttributes(desired))) return false;
  return isForeign(path, desired, host);
}

/** The effects of a set on one path. A removal never follows a symbolic link. */
export async function effectsOnPath(desired: Target, manner: Manner, host: Host): Promise<Partial<Effects>> {
  const given = resolvePath(desired.path, host);
  try {
    const path = manner === 'replace-link' || desired._exist === false ? given : await realPathOf(given);
    const paths = [...(await missingParents(path)), path];
    return { paths, needsElevation: await needsElevation(path, paths[0] ?? path, desired, manner, host) };
  } catch (error) {
    const isHidden = error instanceof Failure && (await isDenied(given, constants.F_OK));
    if (isHidden) return { paths: [given], needsElevation: true };
    throw error;
  }
}
