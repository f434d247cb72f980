import type { Stats } from 'node:fs';
import { chmod, chown } from 'node:fs/promises';
import { z } from 'zod';
import type { Host } from '../kit/built-in';
import { operand } from '../kit/property';
import { attempt, refusal } from '../kit/refusal';
import { accountId, accountName, type AccountKind } from './accounts';

const PERMISSIONS = 0o7777;
const SET_USER_ID = 0o4000;
const SET_GROUP_ID = 0o2000;

export const ownerProperties = () => ({
  owner: operand().optional().describe('The user that owns it: a name, or an id as text. Not on Windows.'),
  group: operand().optional().describe('The group that owns it: a name, or an id as text. Not on Windows.'),
});

export const attributeProperties = () => ({
  mode: z
    .string()
    .regex(/^0?[0-7]{3,4}$/, "must be three or four octal digits, such as '0640'")
    .overwrite((digits) => digits.padStart(4, '0').slice(-4))
    .optional()
    .describe("The permissions as octal digits in quotes, such as '0640'. Not on Windows."),
  ...ownerProperties(),
});

/** As people write them. */
export interface Attributes {
  readonly mode?: string;
  readonly owner?: string;
  readonly group?: string;
}

/** As the system takes them. What is absent stays as it is, or as it comes. */
export interface Permissions {
  readonly mode?: number;
  readonly uid?: number;
  readonly gid?: number;
}

export const modeOf = ({ mode }: Stats): string => (mode & PERMISSIONS).toString(8).padStart(4, '0');

export const hasAttributes = ({ mode, owner, group }: Attributes): boolean => (mode ?? owner ?? group) !== undefined;

/** An account is reported as it was asked for, be that by id or by a second name. */
async function spell(kind: AccountKind, id: number, asked: string | undefined, path: string, host: Host) {
  if (asked !== undefined && (await accountId(kind, asked, path, host)) === id) return asked;
  return accountName(kind, id, path, host);
}

export async function readAttributes(path: string, stats: Stats, asked: Attributes, host: Host): Promise<Attributes> {
  if (process.platform === 'win32') return {};
  const [owner, group] = await Promise.all([
    spell('user', stats.uid, asked.owner, path, host),
    spell('group', stats.gid, asked.group, path, host),
  ]);
  return { mode: modeOf(stats), owner, group };
}

export async function resolveAttributes(path: string, attributes: Attributes, host: Host): Promise<Permissions> {
  if (process.platform === 'win32' && hasAttributes(attributes)) {
    throw refusal(`Cannot give '${path}' a mode, owner or group: Windows has access lists instead.`);
  }
  const idOf = async (kind: AccountKind, name: string | undefined): Promise<number | undefined> => {
    if (name === undefined) return undefined;
    const id = await accountId(kind, name, path, host);
    if (id !== undefined) return id;
    throw refusal(`Cannot give '${path}' to the ${kind} '${name}': there is no such ${kind}.`, 'Create it first.');
  };
  const { mode, owner, group } = attributes;
  const bits = mode === undefined ? undefined : parseInt(mode, 8);
  return { mode: bits, uid: await idOf('user', owner), gid: await idOf('group', group) };
}

/** What is wanted, and for the rest what there is. As with `chown`, a program does not keep set-id for a new owner. */
export function keeping(stats: Stats, wanted: Permissions): Required<Permissions> {
  const { uid = stats.uid, gid = stats.gid } = wanted;
  const lost = stats.isFile() ? (uid === stats.uid ? 0 : SET_USER_ID) | (gid === stats.gid ? 0 : SET_GROUP_ID) : 0;
  return { uid, gid, mode: wanted.mode ?? stats.mode & PERMISSIONS & ~lost };
}

/** Changes them in place. At no moment is the access wider than both the old and the new mode allow. */
export async function applyPermissions(path: string, stats: Stats, wanted: Permissions): Promise<void> {
  const { mode, uid, gid } = keeping(stats, wanted);
  const setMode = (bits: number): Promise<void> => attempt(`change the mode of '${path}'`, () => chmod(path, bits));
  if (uid !== stats.uid || gid !== stats.gid) {
    await setMode(mode & stats.mode);
    try {
      await attempt(`change the owner of '${path}'`, () => chown(path, uid, gid));
    } catch (error) {
      await setMode(stats.mode & PERMISSIONS);
      throw error;
    }
  } else if (mode === (stats.mode & PERMISSIONS)) return;
  await setMode(mode);
}
