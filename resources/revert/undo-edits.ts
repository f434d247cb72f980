// Takes a run's edits out of a file's bytes, the last edit first.
import { sha256Of } from '#platform/digest';
import type { Splice } from '#shared/history/records';
import { refusal } from '#shared/problem/refusal';
import { decodeKeepingStrayBytes, hasStrayBytes, holdsUtf8, readableText } from '#shared/text/stray-bytes';
import { cronFormat } from '../cron/cron-table';
import { resolvePath } from '../disk/paths';
import { asTextFile, encodeLike, sameBytes, type TextFile } from '../disk/text-file';
import type { TextFormat } from '../disk/text-format';
import { gitFormats } from '../git-config/config-format';
import { hostsFormat } from '../hosts/hosts-lines';
import { filesOf, type Host } from '../kit/built-in';
import { iniFormats } from '../setting/ini-format';
import { jsonFormat, yamlFormat } from '../setting/structured-format';
import { environmentFormat } from '../variables/assignments';
import { mergeData } from './merge-data';
import { mergeLines } from './merge-lines';
import type { Copy, Edit } from './revert';
import { applySplices, invertSplices } from './splices';

const FORMATS: readonly TextFormat[] = [
  jsonFormat,
  yamlFormat,
  ...iniFormats,
  hostsFormat,
  cronFormat,
  environmentFormat,
  ...gitFormats,
];

export const missingCopy = (): Error => refusal('its copy in the history is missing or damaged.');

export async function readCopy({ content, source, sha256 }: Copy, host: Host): Promise<Uint8Array> {
  if (source === undefined) return Buffer.from(content ?? '');
  const bytes = await filesOf(host)
    .read({ content: { path: resolvePath(source, host) } })
    .catch(() => undefined);
  if (!bytes || sha256Of(bytes) !== sha256) throw missingCopy();
  return bytes;
}

/** Windows-1252 is read as stray bytes too, so that all three versions agree, whatever each of them looks like. */
function decode(bytes: Uint8Array): TextFile {
  const file = asTextFile(bytes);
  return file && file.encoding !== 'windows-1252' ? file : { text: decodeKeepingStrayBytes(bytes), encoding: 'utf-8' };
}

interface Undone {
  readonly bytes: Uint8Array;
  readonly conflicts: readonly string[];
}

async function undoEdit(
  before: Uint8Array,
  after: Uint8Array,
  now: Uint8Array,
  { format: name }: Edit,
  host: Host,
): Promise<Undone> {
  if (sameBytes(now, after) || sameBytes(now, before)) return { bytes: before, conflicts: [] };
  const [original, written, file] = [decode(before), decode(after), decode(now)];
  const versions = { before: original.text, after: written.text, now: file.text };
  const format = FORMATS.find((each) => each.name === name);
  const { text, conflicts } = format ? await mergeData(versions, format, host) : mergeLines(versions);
  const isConverted = hasStrayBytes(written.text) && !hasStrayBytes(file.text) && holdsUtf8(now) && !holdsUtf8(after);
  // The edit may have dropped a byte-order mark.
  return {
    bytes: encodeLike(
      isConverted ? readableText(text) : text,
      file.encoding === written.encoding && before.length > 0 ? original : file,
    ),
    conflicts,
  };
}

/** An edit with a conflict stays whole, unless it is forced. The others are undone. */
export async function undoEdits(
  original: Uint8Array,
  edits: readonly Edit[],
  now: Uint8Array,
  isForced: boolean,
  host: Host,
): Promise<Undone> {
  if (sameBytes(now, original)) return { bytes: now, conflicts: [] };

  // Go forward to the last version, noting the way back, so that only one version is in memory at a time.
  const steps: { edit: Edit; inverse: Splice[]; previous?: Uint8Array }[] = [];
  let version = original;
  for (const edit of edits) {
    const before = edit.base ? await readCopy(edit.base, host) : version;
    steps.push({ edit, inverse: invertSplices(before, edit.splices), previous: edit.base && version });
    version = applySplices(before, edit.splices);
  }

  const conflicts = new Set<string>();
  let bytes = now;
  for (const { edit, inverse, previous } of steps.toReversed()) {
    host.signal.throwIfAborted();
    const before = applySplices(version, inverse);
    const undone = await undoEdit(before, version, bytes, edit, host);
    const isOverridden = isForced && !sameBytes(undone.bytes, bytes);
    if (undone.conflicts.length === 0 || isOverridden) bytes = undone.bytes;
    else for (const conflict of undone.conflicts) conflicts.add(conflict);
    version = previous ?? before;
  }
  return { bytes, conflicts: [...conflicts] };
}
