import { contentOf, refuseOtherKind, type NewContent } from '#platform/files/plan-effects';
import { LIMITS } from '#shared/limits';
import { Failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { isWorldReadable, type FileNode } from '#shared/run/change';
import type { Encoding } from '#shared/text/encoding';
import { hasStrayBytes } from '#shared/text/stray-bytes';
import { resolvePath } from '../disk/paths';
import { asTextFile, encodeLike, loadText, sameBytes, type TextFile } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual } from '../kit/provider';
import type { FileState } from './file';
import { lineEndsOf, withLineEnds } from './line-ends';

const LARGEST_SHOWN = 1024 * 1024;

interface ExistingFile {
  readonly path: string;
  readonly node: FileNode;
}

const isConverted = ({ eol, encoding }: FileState): boolean => (eol ?? encoding) !== undefined;

async function findSource(source: string, host: Host): Promise<ExistingFile> {
  const path = resolvePath(source, host);
  const node = await filesOf(host).stat(path);
  if (!node) throw refusal(`The source '${path}' does not exist.`);
  refuseOtherKind(path, node, 'file');
  return { path, node };
}

/** The encoding to report. ASCII text is valid as both UTF-8 and Windows-1252, so the desired one decides. */
function encodingOf({ text, encoding }: TextFile, asked: Encoding | undefined): Encoding | undefined {
  if (hasStrayBytes(text)) return undefined;
  if (encoding !== 'utf-8') return encoding;
  if (asked === 'windows-1252' && Buffer.byteLength(text) === text.length) return asked;
  return asked && encoding;
}

/** Decodes the file. Bytes equal to the encoded desired text count as that text, even if they look binary. */
function textOf(bytes: Uint8Array, { content, eol, encoding = 'utf-8' }: FileState): TextFile | undefined {
  const file = asTextFile(bytes);
  if (content === undefined || file?.text === content) return file;
  const text = withLineEnds(content, eol);
  return sameBytes(bytes, encodeLike(text, undefined, encoding)) ? { text, encoding } : file;
}

/** Whether the file is a copy of its source, and whether everyone may read that source. */
async function compareSource(desired: FileState, own: FileNode, file: TextFile | undefined, host: Host) {
  try {
    const files = filesOf(host);
    const { path, node } = await findSource(desired.source ?? '', host);
    const converted = isConverted(desired)
      ? withLineEnds((await loadText(path, node, host)).text, desired.eol)
      : undefined;
    const isCopy =
      converted === undefined
        ? (await files.hash(node)) === (await files.hash(own))
        : file !== undefined && converted === withLineEnds(file.text, desired.eol);
    return { isCopy, isPublic: isWorldReadable(node) };
  } catch (error) {
    // Only warn: an earlier instance may be about to create the source. A change fails if it is still missing.
    if (!(error instanceof Failure)) throw error;
    host.log('warn', error.message);
    return { isCopy: false, isPublic: false };
  }
}

/** The properties that describe the content of a file, as far as `desired` makes them worth reporting. */
export async function readContent({ node }: ExistingFile, desired: FileState, host: Host): Promise<Actual<FileState>> {
  const { content, source, eol } = desired;
  const files = filesOf(host);
  const isDone = desired.sha256 !== undefined && desired.sha256 === (await files.hash(node));
  if (isDone && content === undefined) return { sha256: desired.sha256 };

  // CRLF in UTF-16 takes four bytes for one character.
  const shownUpTo = Math.max(LARGEST_SHOWN, 4 * (content?.length ?? 0) + 2);
  const isRead = node.size <= Math.max(shownUpTo, isConverted(desired) ? LIMITS.documentBytes : 0);
  const file = isRead ? textOf(await files.read(node), desired) : undefined;
  const origin = source === undefined ? undefined : await compareSource(desired, node, file, host);
  // No document could give the text of a file that mixes encodings, so it is known by its hash.
  const isShown =
    file &&
    !hasStrayBytes(file.text) &&
    node.size <= shownUpTo &&
    (!origin || (origin.isPublic && isWorldReadable(node)));
  return {
    content: isShown ? file.text : undefined,
    source: origin?.isCopy ? source : undefined,
    sha256: isShown && desired.sha256 === undefined ? undefined : await files.hash(node),
    eol: file && eol && lineEndsOf(file.text, eol),
    encoding: file && encodingOf(file, desired.encoding),
  };
}

/** What the file is to hold: the given text, or else that of its source or its own, converted as asked. */
async function newContent(
  desired: FileState,
  source: ExistingFile | undefined,
  existing: ExistingFile | undefined,
  host: Host,
): Promise<NewContent> {
  const encoded = (text: string, like: TextFile | undefined): NewContent =>
    contentOf(encodeLike(withLineEnds(text, desired.eol), like, desired.encoding));
  if (desired.content !== undefined) {
    const isRead = existing && existing.node.size <= LIMITS.documentBytes;
    return encoded(desired.content, isRead ? asTextFile(await filesOf(host).read(existing.node)) : undefined);
  }
  const origin = source ?? existing;
  if (origin && !isConverted(desired)) return { ...origin.node, copyOf: origin.path };
  const file = origin && (await loadText(origin.path, origin.node, host));
  return encoded(file?.text ?? '', file);
}

function wrongHash({ content, source }: FileState, path: string): Failure {
  const given = source === undefined ? content !== undefined && 'content' : 'source';
  const cause = given ? `the ${given} has another` : 'there is no content or source to write';
  return refusal(`Cannot give '${path}' the desired sha256: ${cause}.`);
}

/** Whether a state would show the text of a copy: only if everyone may read both the source and the copy. */
function isPublicCopy(desired: FileState, source: FileNode, existing: FileNode | undefined): boolean {
  const mode = desired.mode === undefined ? (existing ?? source).mode : parseInt(desired.mode, 8);
  return isWorldReadable(source) && isWorldReadable({ mode });
}

interface PlannedContent {
  readonly content: NewContent;
  /** The content properties of the resulting state. */
  readonly state: Actual<FileState>;
  /** The mode for a new file. As with `cp`, a copy of an executable or a private file is also one. */
  readonly modeIfNew?: number;
}

/** Refuses content that does not have the desired hash. */
export async function planContent(
  desired: FileState,
  path: string,
  node: FileNode | undefined,
  host: Host,
): Promise<PlannedContent> {
  const files = filesOf(host);
  const source = desired.source === undefined ? undefined : await findSource(desired.source, host);
  const content = await newContent(desired, source, node && { path, node }, host);
  const modeIfNew = source && (source.node.mode & 0o755) | 0o200;
  const given = desired.content === undefined ? undefined : withLineEnds(desired.content, desired.eol);
  if (desired.sha256 !== undefined) {
    if (desired.sha256 !== (await files.hash(content))) throw wrongHash(desired, path);
    return { content, modeIfNew, state: { content: given, source: undefined, sha256: desired.sha256 } };
  }
  const isShown = content.size <= LARGEST_SHOWN && (!source || isPublicCopy(desired, source.node, node));
  const read = given === undefined && isShown ? asTextFile(await files.read(content))?.text : undefined;
  const text = given ?? (read === undefined || hasStrayBytes(read) ? undefined : read);
  return {
    content,
    modeIfNew,
    state: { content: text, sha256: text === undefined ? await files.hash(content) : undefined },
  };
}
