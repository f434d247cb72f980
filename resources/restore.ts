// The instances that put back what a journal's snapshot shows, for the types whose revert is `files`.
import type { PathKind, PathState } from '#shared/history/records';
import { isWorldReadable } from '#shared/run/change';
import { toMap } from '#shared/value/plain';
import { holdsRedacted } from '#shared/value/redacted';
import type { ValueMap } from '#shared/value/value';
import { directory } from './directory/directory';
import { asTextFile } from './disk/text-file';
import { file } from './file/file';
import { link } from './link/link';

/** The largest text that a revert inlines. Larger, private or non-UTF-8 content is copied from the history instead. */
const LARGEST_INLINE = 64 * 1024;
const TYPES = { file, directory, link };

type Kind = Exclude<PathKind, 'absent'>;

interface RestoringInstance {
  readonly type: string;
  readonly properties: ValueMap;
}

/** The history's copy of a file's content. */
export interface FileCopy {
  readonly path: string;
  readonly sha256: string;
  readonly bytes: Uint8Array;
}

function contentProperties({ path, sha256, bytes }: FileCopy, mode = '0644'): object {
  const text =
    isWorldReadable({ mode: parseInt(mode, 8) }) && bytes.length <= LARGEST_INLINE ? asTextFile(bytes) : undefined;
  const isInline = text?.encoding === 'utf-8' && !holdsRedacted(text.text);
  return isInline ? { content: text.text, encoding: text.encoding } : { source: path, sha256 };
}

export function instanceToRestore(kind: Kind, state: PathState, copy?: FileCopy): RestoringInstance {
  const { path, target, mode, uid, gid } = state;
  const content = copy && contentProperties(copy, mode);
  return {
    type: TYPES[kind].type,
    properties: toMap({ path, ...content, target, mode, owner: uid?.toString(), group: gid?.toString() }),
  };
}

export const instanceToRemove = (kind: Kind, path: string): RestoringInstance => ({
  type: TYPES[kind].type,
  properties: toMap({ path, _exist: false }),
});
