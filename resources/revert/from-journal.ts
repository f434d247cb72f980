// Turns what a journal knows of one path into the properties of a Revert instance.
import { join } from 'node:path';
import { FileView, addToOverlay, type Overlay } from '#platform/files/file-view';
import type { PathResult, PathState } from '#shared/history/records';
import { Failure } from '#shared/problem/failure';
import { isWorldReadable } from '#shared/run/change';
import { hasStrayBytes } from '#shared/text/stray-bytes';
import { holdsRedacted } from '#shared/value/redacted';
import { asTextFile } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import { mergePath, type PathMerge } from './merge-path';
import type { Edit, PathVersion, RevertState } from './revert';
import { readCopy } from './undo-edits';

/** The largest text that a revert inlines. Larger, private or non-UTF-8 content is copied from the history instead. */
const LARGEST_INLINE = 64 * 1024;

export type RevertProperties = Omit<RevertState, 'reverted'>;

const versionOf = (
  kind: PathState['was'],
  { mode, uid, gid, target, targetBase64, sha256 }: PathResult = {},
): PathVersion | undefined =>
  kind === undefined || kind === 'absent' ? undefined : { kind, sha256, target, targetBase64, mode, uid, gid };

/** Gives the content itself if it is a small text that everyone could read, so that it outlives the history. */
async function locateContent(
  { sha256, mode = '0644' }: PathVersion,
  copies: string,
  host: Host,
): Promise<Partial<PathVersion>> {
  if (sha256 === undefined) return {};
  const copy = { source: join(copies, sha256), sha256 };
  const node = await new FileView(host.signal).stat(copy.source).catch(() => undefined);
  if (!node || node.size > LARGEST_INLINE || !isWorldReadable({ mode: parseInt(mode, 8) })) return copy;
  const file = await readCopy(copy, host).then(asTextFile, () => undefined);
  const isInline = file?.encoding === 'utf-8' && !hasStrayBytes(file.text) && !holdsRedacted(file.text);
  return isInline ? { content: file.text, sha256: undefined } : copy;
}

/** Whether a step changed the content of a file, or what kind of thing is at the path. */
export const changesContent = ({ was, becomes, sha256, notKept }: PathState): boolean =>
  was !== becomes || (sha256 ?? notKept) !== undefined;

/** The steps as edits, unless one of them replaced the whole content. */
function editsOf(steps: readonly PathState[], copies: string): Edit[] | undefined {
  const changes = steps.filter(changesContent);
  if (changes.length === 0 || changes.some(({ edit, notKept }) => notKept !== undefined || !edit?.splices))
    return undefined;
  return changes.map(({ sha256, edit }, index) => {
    // Something else has changed the file between two edits.
    const isApart = index > 0 && sha256 !== changes[index - 1]?.after?.sha256;
    const base = sha256 === undefined ? {} : { source: join(copies, sha256), sha256 };
    return { format: edit?.format, base: isApart ? base : undefined, splices: edit?.splices ?? [] };
  });
}

/**
 * @param steps What the run's instances did to the path, in order.
 * @param copies The folder of the run's copies.
 */
export async function describeRevert(
  steps: readonly PathState[],
  copies: string,
  host: Host,
): Promise<RevertProperties | undefined> {
  const [first, last] = [steps[0], steps.at(-1)];
  if (!first || !last) return undefined;
  // A change of permissions notes no content, so that is known from the nearest change that does.
  const [firstWrite, lastWrite] = [steps.find(changesContent), steps.findLast(changesContent)];
  const before = versionOf(first.was, { ...first, sha256: firstWrite?.sha256 });
  const after = versionOf(last.becomes, { ...last.after, sha256: lastWrite?.after?.sha256 });
  if (!before && !after) return undefined;
  const attributes = steps.find((step) => step.attributes)?.attributes;
  return {
    path: first.path,
    before: before && {
      ...before,
      ...(await locateContent(before, copies, host)),
      attributes,
    },
    after,
    edits: editsOf(steps, copies),
  };
}

/** For a file that cannot be put back, but whose write was cut short. */
export const describeCleanUp = (path: string): RevertProperties => ({
  path,
  before: { kind: 'file' },
  after: { kind: 'file' },
  interrupted: true,
});

/** Merges the paths of a revert in order, each against the disk as the earlier ones will leave it. */
export class RevertPreview {
  readonly #overlay: Overlay = new Map();

  constructor(private readonly host: Host) {}

  /** Gives nothing if the path cannot be read. The plan of the revert will say so, or do it with elevation. */
  async merge(properties: RevertProperties): Promise<PathMerge | undefined> {
    const files = new FileView(this.host.signal, this.#overlay);
    return mergePath({ ...properties, reverted: true }, { ...this.host, files }).catch((error: unknown) => {
      if (error instanceof Failure && error.kind === 'failed') return undefined;
      throw error;
    });
  }

  accept({ effects }: PathMerge): void {
    for (const effect of effects) addToOverlay(this.#overlay, effect);
  }
}
