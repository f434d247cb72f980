import { access, constants } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Failure } from '#shared/problem/failure';
import type { Effects, Host } from '../kit/built-in';
import { errorCode } from '../kit/refusal';
import { accountId } from './accounts';
import type { Attributes } from './attributes';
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

async function needsElevation(path: string, firstNew: string, asked: Attributes, host: Host): Promise<boolean> {
  if (process.geteuid?.() === 0) return false;
  if (await isDenied(dirname(firstNew), constants.W_OK)) return true;
  return process.platform !== 'win32' && isForeign(path, asked, host);
}

/** The effects of a set on one path. With `'follow'`, what a symbolic link at the path points at is changed. */
export async function effectsOnPath(
  desired: Attributes & { readonly path: string; readonly _exist?: boolean },
  host: Host,
  links: 'follow' | 'keep',
): Promise<Partial<Effects>> {
  const given = resolvePath(desired.path, host);
  try {
    const path = links === 'follow' ? await realPathOf(given) : given;
    const parents = await missingParents(path);
    return { paths: [...parents, path], needsElevation: await needsElevation(path, parents[0] ?? path, desired, host) };
  } catch (error) {
    if (error instanceof Failure && (await isDenied(given, constants.F_OK)))
      return { paths: [given], needsElevation: true };
    throw error;
  }
}
