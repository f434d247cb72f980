// Records which files a set gives a secret to. It needs no journal, and runs with the user's own rights.
import { readFile } from 'node:fs/promises';
import { fileFailure } from '#platform/file-failure';
import { FileView } from '#platform/files/file-view';
import { ATTRIBUTE_NAMES } from '#resources/disk/attributes';
import type { BuiltIn } from '#resources/kit/built-in';
import { fileEffectsOf, wantsAbsence, type FileEffect } from '#shared/run/change';
import { decodeText } from '#shared/text/encoding';
import { holdsSecret, without, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { pathIn, secretEntryOf } from './file-secrets';
import type { ResourceChange } from './resource';
import { identityOf, mergeMarks, SecretPaths, type SecretMark } from './secret-paths';

interface SetCall {
  readonly builtIn?: BuiltIn;
  /** With every secret marked. */
  readonly desired: ValueMap;
  readonly context: Context;
}

/** Whether the instance puts a secret into the text of its file. A secret path or owner is none. */
const writesSecret = ({ builtIn, desired }: SetCall): boolean =>
  builtIn?.fileAccess === 'write' &&
  !wantsAbsence(desired) &&
  holdsSecret(without(desired, ...ATTRIBUTE_NAMES, ...Object.values(builtIn.pathProperties ?? {})));

/** Whether the effect puts a secret into a file. Its old text then probably holds the previous one. */
export const getsSecret = (call: SetCall, { after }: FileEffect): boolean =>
  after?.kind === 'file' && (after.copiesSecret === true || writesSecret(call));

/** The mark that the instance gives its file: for its own secret, or that of the file which it copies. */
async function markGivenBy(call: SetCall, marks: SecretPaths): Promise<SecretMark | undefined> {
  const { builtIn, desired, context } = call;
  const entry = builtIn && secretEntryOf(builtIn, desired);
  if (writesSecret(call)) return entry ? [entry] : 'anywhere';
  const source = pathIn(desired, builtIn?.pathProperties?.source, context);
  return source === undefined ? undefined : marks.markOf(await new FileView().realPath(source));
}

/** The files that hold the secret already, for an instance that has nothing to change. */
async function findHolders({ builtIn, desired, context }: SetCall, { pathsRead = [] }: ResourceChange) {
  const target = pathIn(desired, builtIn?.pathProperties?.target, context);
  const holders: string[] = [];
  for (const path of target === undefined ? pathsRead : []) {
    const { text } = decodeText(await readFile(path).catch(() => new Uint8Array()));
    if (context.secrets.redact(text) !== text) holders.push(path);
  }
  return Promise.all((target === undefined ? holders : [target]).map((path) => new FileView().realPath(path)));
}

interface PendingMark {
  readonly path: string;
  /** What the path's mark is to be once the change is made. */
  readonly mark?: SecretMark;
  /** The identity of the file that was there, unless another name keeps that file in being. */
  readonly formerIdentity?: string;
}

async function pendingMarksOf(effect: FileEffect, given: SecretMark | undefined, marks: SecretPaths) {
  const pending: PendingMark[] = [];
  const { before, after, writeKind, entries = [] } = effect;
  const keepsText = before?.kind === 'file' && writeKind !== 'replace';
  for (const { path, node } of [{ path: effect.path, node: before }, ...entries]) {
    const earlier = await marks.markOf(path);
    const isFileAfter = path === effect.path && after?.kind === 'file';
    const mark = isFileAfter ? mergeMarks(given, keepsText ? earlier : undefined) : undefined;
    const isOnlyName = node?.kind === 'file' && (node.onDisk?.hardLinks ?? 1) === 1;
    if (mark ?? earlier) pending.push({ path, mark, formerIdentity: isOnlyName ? await identityOf(path) : undefined });
  }
  return pending;
}

async function settle({ path, mark, formerIdentity }: PendingMark, marks: SecretPaths): Promise<void> {
  const identity = await identityOf(path);
  if (formerIdentity !== undefined && formerIdentity !== identity) await marks.remove(formerIdentity);
  for (const key of identity === undefined ? [path] : [path, identity]) {
    await (mark ? marks.write(key, mark) : marks.remove(key));
  }
}

/**
 * Carries out a change, and keeps the marks in step with it. A mark is added before the file is written, so a kill
 * leaves no secret unmarked, and is removed only once the file is gone or has been written anew. It is also called for a
 * change that has nothing to do, since the file may have had the secret all along.
 */
export async function withSecretMarks<Result>(
  call: SetCall,
  change: ResourceChange,
  carryOut: () => Promise<Result> | Result,
): Promise<Result> {
  if (call.builtIn?.fileAccess !== 'write') return carryOut();
  const marks = new SecretPaths(call.context.env);
  const warn = (error: unknown): void => {
    const cause = fileFailure('write to', marks.folder, error).message;
    call.context.log(
      'warn',
      `A later run may show a secret, as there is no record of the file that holds it. ${cause}`,
    );
  };

  const pending: PendingMark[] = [];
  const prepare = async (): Promise<void> => {
    const given = await markGivenBy(call, marks);
    if (!given && !(await marks.isInUse())) return;
    for (const effect of fileEffectsOf(change)) pending.push(...(await pendingMarksOf(effect, given, marks)));
    for (const path of given && change.action === 'none' ? await findHolders(call, change) : []) {
      pending.push({ path, mark: mergeMarks(given, await marks.markOf(path)) });
    }
    for (const { path, mark } of pending) {
      const both = mark && mergeMarks(mark, await marks.markOf(path));
      if (both) await marks.write(path, both);
    }
  };
  await prepare().catch(warn);
  const result = await carryOut();
  for (const each of pending) await settle(each, marks).catch(warn);
  return result;
}
