import { isLegacyWinGet } from '../../document/dialects';
import { failure } from '../../problem/failure';
import { parseStrictly } from '../../text/parse';
import type { Source } from '../../text/source';
import type { Format } from '../../text/syntax';
import { formatJson } from '../../value/json';
import { describeKind, isMap } from '../../value/value';
import { formatCommentedYaml } from './commented-yaml';
import { commentsOf } from './comments';
import { upgradeWinGet } from './winget';

export interface Conversion {
  readonly text: string;
  readonly format: Format;
  /** Messages for the user about what was lost, and what is left to do. */
  readonly notes: readonly string[];
}

const lostComments = (count: number): string =>
  `JSON has no comments, so ${count === 1 ? '1 comment was' : `${count} comments were`} left out.`;

/**
 * Converts a document between YAML and JSON, and upgrades a WinGet 0.2 file to DSC v3. Only its syntax must be valid.
 * @param wanted By default the other format, but a WinGet 0.2 file keeps its own.
 */
export function convert(source: Source, wanted?: Format): Conversion {
  const parsed = parseStrictly(source);
  if (!isMap(parsed.value)) {
    const message = `A document must be an object, not ${describeKind(parsed.value)}.`;
    throw failure('input', message, { place: parsed.placeOf([]) });
  }
  const isLegacy = isLegacyWinGet(parsed.value);
  const format = wanted ?? (isLegacy ? parsed.format : parsed.format === 'json' ? 'yaml' : 'json');
  if (!isLegacy && format === 'yaml' && parsed.format === 'yaml') return { text: source.text, format, notes: [] };

  const written = { value: parsed.value, comments: commentsOf(parsed), notes: [] };
  const { value, comments, notes } = isLegacy ? upgradeWinGet(written.value, written.comments) : written;
  if (format === 'yaml') return { text: formatCommentedYaml(value, comments), format, notes };
  const lossNotes = comments.length > 0 ? [lostComments(comments.length)] : [];
  return { text: `${formatJson(value, '  ')}\n`, format, notes: [...notes, ...lossNotes] };
}
