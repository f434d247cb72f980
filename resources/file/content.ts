import { createHash } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { LIMITS } from '#shared/limits';
import { Failure } from '#shared/problem/failure';
import type { Encoding } from '#shared/text/encoding';
import { refuseOtherKind } from '../disk/occupant';
import { resolvePath, statOf } from '../disk/paths';
import type { Body } from '../disk/replace-file';
import { asTextFile, encodeLike, loadText, readBytes, sameBytes, type TextFile } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import type { Actual } from '../kit/provider';
import { attempt, refusal } from '../kit/refusal';
import type { FileState } from './file';
import { lineEndsOf, withLineEnds } from './line-ends';

const LARGEST_SHOWN = 1024 * 1024;
const CHUNK_BYTES = 1024 * 1024;

interface Existing {
  readonly path: string;
  readonly stats: Stats;
}

const streamOf = (path: string) => (): AsyncIterable<Uint8Array> =>
  createReadStream(path, { highWaterMark: CHUNK_BYTES });

const isPublic = (mode: number): boolean => (mode & 0o004) !== 0;
const isConverted = ({ eol, encoding }: FileState): boolean => (eol ?? encoding) !== undefined;

async function hashOf(body: Body, path: string, { signal }: Host): Promise<string> {
  const hash = createHash('sha256');
  if (typeof body !== 'function') return hash.update(body).digest('hex');
  await attempt(`read '${path}'`, async () => {
    for await (const chunk of body()) {
      signal.throwIfAborted();
      hash.update(chunk);
    }
  });
  return hash.digest('hex');
}

async function sourceOf(source: string, host: Host): Promise<Existing> {
  const path = resolvePath(source, host);
  const stats = await statOf(path);
  if (!stats) throw refusal(`The source '${path}' does not exist.`);
  refuseOtherKind(path, stats, 'file');
  return { path, stats };
}

/** Whether the text is encoded so. ASCII is the same bytes in UTF-8 and in Windows-1252. */
function encodingOf({ text, encoding }: TextFile, asked: Encoding | undefined): Encoding | undefined {
  if (encoding !== 'utf-8') return encoding;
  if (asked === 'windows-1252' && Buffer.byteLength(text) === text.length) return asked;
  return asked && encoding;
}

/** Text that looks binary or like another encoding is still the desired text, if it has that text's very bytes. */
function textOf(bytes: Uint8Array, { content, eol, encoding = 'utf-8' }: FileState): TextFile | undefined {
  const file = asTextFile(bytes);
  if (content === undefined || file?.text === content) return file;
  const text = withLineEnds(content, eol);
  return sameBytes(bytes, encodeLike(text, undefined, encoding)) ? { text, encoding } : file;
}

/** Whether the file is a copy of its source, and whether everyone may read that source. */
async function compareSource(
  desired: FileState,
  file: TextFile | undefined,
  sha256: () => Promise<string>,
  host: Host,
) {
  try {
    const { path, stats } = await sourceOf(desired.source ?? '', host);
    const converted = isConverted(desired) ? withLineEnds((await loadText(path, stats)).text, desired.eol) : undefined;
    const isCopy =
      converted === undefined
        ? (await hashOf(streamOf(path), path, host)) === (await sha256())
        : file !== undefined && converted === withLineEnds(file.text, desired.eol);
    return { isCopy, isPublic: isPublic(stats.mode) };
  } catch (error) {
    // An earlier instance may be about to create the source, so only a set fails for the lack of it.
    if (!(error instanceof Failure)) throw error;
    host.log('warn', error.message);
    return { isCopy: false, isPublic: false };
  }
}

/** As with `cp`, the copy of a program can be run and the copy of a private file is private. */
export async function modeOfCopy({ source }: FileState, host: Host): Promise<number | undefined> {
  return source === undefined ? undefined : ((await sourceOf(source, host)).stats.mode & 0o755) | 0o200;
}

/** The properties that tell of the content of a file, as far as `desired` makes them worth telling. */
export async function readContent(
  { path, stats }: Existing,
  desired: FileState,
  host: Host,
): Promise<Actual<FileState>> {
  const { content, source, eol } = desired;
  let hash: Promise<string> | undefined;
  const sha256 = (): Promise<string> => (hash ??= hashOf(streamOf(path), path, host));
  const isDone = desired.sha256 !== undefined && desired.sha256 === (await sha256());
  if (isDone && content === undefined) return { sha256: desired.sha256 };

  // CRLF in UTF-16 takes four bytes for one character.
  const shownUpTo = Math.max(LARGEST_SHOWN, 4 * (content?.length ?? 0) + 2);
  const isRead = stats.size <= Math.max(shownUpTo, isConverted(desired) ? LIMITS.documentBytes : 0);
  const file = isRead ? textOf(await readBytes(path, stats), desired) : undefined;
  const origin = source === undefined ? undefined : await compareSource(desired, file, sha256, host);
  const isShown = file && stats.size <= shownUpTo && (!origin || (origin.isPublic && isPublic(stats.mode)));
  return {
    content: isShown ? file.text : undefined,
    source: origin?.isCopy ? source : undefined,
    sha256: isShown && desired.sha256 === undefined ? undefined : await sha256(),
    eol: file && eol && lineEndsOf(file.text, eol),
    encoding: file && encodingOf(file, desired.encoding),
  };
}

/** What the file is to hold. */
export async function bodyFor(desired: FileState, existing: Existing | undefined, host: Host): Promise<Body> {
  const source = desired.source === undefined ? undefined : await sourceOf(desired.source, host);
  if (source && !isConverted(desired)) return streamOf(source.path);
  if (desired.content === undefined) {
    const origin = source ?? existing;
    if (origin && !isConverted(desired)) return streamOf(origin.path);
    const file = origin && (await loadText(origin.path, origin.stats));
    return encodeLike(withLineEnds(file?.text ?? '', desired.eol), file, desired.encoding);
  }
  const isRead = existing && existing.stats.size <= LIMITS.documentBytes;
  const like = isRead ? asTextFile(await readBytes(existing.path, existing.stats)) : undefined;
  return encodeLike(withLineEnds(desired.content, desired.eol), like, desired.encoding);
}

function wrongHash({ content, source }: FileState, path: string): Failure {
  const given = source === undefined ? content !== undefined && 'content' : 'source';
  const cause = given ? `the ${given} has another` : 'there is no content or source to write';
  return refusal(`Cannot give '${path}' the desired sha256: ${cause}.`);
}

/** The text of a new body that no `content` gave, if a state would show it. */
async function textToShow(desired: FileState, body: Body, stats: Stats | undefined, host: Host) {
  const source = desired.source === undefined ? undefined : await sourceOf(desired.source, host);
  const mode = desired.mode === undefined ? stats?.mode : parseInt(desired.mode, 8);
  if (source && !(isPublic(source.stats.mode) && isPublic(mode ?? source.stats.mode))) return undefined;
  if (typeof body !== 'function') return body.length <= LARGEST_SHOWN ? asTextFile(body)?.text : undefined;
  return source && source.stats.size <= LARGEST_SHOWN
    ? asTextFile(await readBytes(source.path, source.stats))?.text
    : undefined;
}

/** What the state will say of the new content. Refuses content that does not have the desired hash. */
export async function planContent(desired: FileState, path: string, stats: Stats | undefined, host: Host) {
  const body = await bodyFor(desired, stats && { path, stats }, host);
  const sha256 = (): Promise<string> => hashOf(body, desired.source ?? path, host);
  const given = desired.content === undefined ? undefined : withLineEnds(desired.content, desired.eol);
  if (desired.sha256 !== undefined) {
    if (desired.sha256 !== (await sha256())) throw wrongHash(desired, path);
    return { content: given, source: undefined, sha256: desired.sha256 };
  }
  const content = given ?? (await textToShow(desired, body, stats, host));
  return { content, sha256: content === undefined ? await sha256() : undefined };
}
