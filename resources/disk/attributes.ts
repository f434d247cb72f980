import { z } from 'zod';
import { formatMode } from '#platform/files/permissions';
import { refusal } from '#shared/problem/refusal';
import { NODE_KINDS, type FileNode, type NodeKind, type Permissions } from '#shared/run/change';
import type { Host } from '../kit/built-in';
import { operand, readOnly } from '../kit/property';
import { findAccountId, findAccountName, type AccountKind } from './accounts';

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

export const occupantProperty = () => ({
  occupiedBy: readOnly(z.enum(NODE_KINDS)).describe('What is at the path instead. It is never replaced or removed.'),
});

/** The state of an instance at whose path there is nothing, or something of another kind. */
export function absence(
  desired: { readonly path: string; readonly _exist?: boolean },
  node: FileNode | undefined,
  host: Host,
): { _exist: false; occupiedBy?: NodeKind } {
  if (node && desired._exist === false) host.log('warn', `'${desired.path}' is a ${node.kind}, so it is left alone.`);
  return { _exist: false, occupiedBy: node?.kind };
}

/** Permissions as a document gives them: an octal mode and account names. */
export interface Attributes {
  readonly mode?: string;
  readonly owner?: string;
  readonly group?: string;
}

/** The properties that describe a file, and tell nothing of its content. */
export const ATTRIBUTE_NAMES: readonly string[] = ['_exist', 'mode', 'owner', 'group', 'occupiedBy', 'reverted'];

export const hasAttributes = ({ mode, owner, group }: Attributes): boolean => (mode ?? owner ?? group) !== undefined;

/** Names an account. Keeps the desired spelling, such as an id or an alias, if it resolves to the same account. */
async function nameAccount(kind: AccountKind, id: number, asked: string | undefined, path: string, host: Host) {
  if (asked !== undefined && (await findAccountId(kind, asked, path, host)) === id) return asked;
  return findAccountName(kind, id, path, host);
}

export async function readAttributes(path: string, node: FileNode, asked: Attributes, host: Host): Promise<Attributes> {
  if (process.platform === 'win32') return {};
  const [owner, group] = await Promise.all([
    nameAccount('user', node.uid, asked.owner, path, host),
    nameAccount('group', node.gid, asked.group, path, host),
  ]);
  return { mode: formatMode(node.mode), owner, group };
}

export async function resolveAttributes(path: string, attributes: Attributes, host: Host): Promise<Permissions> {
  if (process.platform === 'win32' && hasAttributes(attributes)) {
    throw refusal(`Cannot give '${path}' a mode, owner or group: Windows has access lists instead.`);
  }
  const idOf = async (kind: AccountKind, name: string | undefined): Promise<number | undefined> => {
    if (name === undefined) return undefined;
    const id = await findAccountId(kind, name, path, host);
    if (id !== undefined) return id;
    throw refusal(`Cannot give '${path}' to the ${kind} '${name}': there is no such ${kind}.`, 'Create it first.');
  };
  const { mode, owner, group } = attributes;
  const bits = mode === undefined ? undefined : parseInt(mode, 8);
  return { mode: bits, uid: await idOf('user', owner), gid: await idOf('group', group) };
}
