import { isExpression } from '../expression/parse';
import type { InspectionInput } from '../language/analysis/inspect';
import { languageOf } from '../language/file-types/by-file';
import type { Range } from '../problem/diagnostic';
import { describeProperties } from '../schema/properties';
import { startOfLine } from '../text/edit/lines';
import { applyEdits } from '../text/edit/text-edits';
import { parseText, type ParsedText } from '../text/parse';
import { placeIn } from '../text/source';
import { visitLeaves } from '../value/value';
import type { Gap, RecoveryDraft } from './draft';

/** A type that is not installed has no schema, so values under names like these always count as secrets. */
const SECRET_NAME = /(?:password|passphrase|secret|token|api_?key|secureString)$/i;

const KEY = /([\w-]+)["']?[ \t]*:[ \t]*/g;
const VALUE = /"(?:\\.|[^"\\\r\n])*"?|'(?:''|[^'\r\n])*'?|[^\r\n]*/y;
const COMMENT_LINE = /^\s*(?:#|\/\/)/;

function underSecretNames(parsed: ParsedText): Range[] {
  const ranges: Range[] = [];
  visitLeaves(parsed.value ?? null, (leaf, path) => {
    // A parameter file may put each value under the key 'value'.
    const name = path.at(path.at(-1) === 'value' ? -2 : -1);
    const isLiteral = typeof leaf === 'bigint' || (typeof leaf === 'string' && leaf !== '' && !isExpression(leaf));
    if (isLiteral && SECRET_NAME.test(String(name))) ranges.push(parsed.rangeOf(path));
  });
  return ranges;
}

/** The end of the lines after `start` that are indented further than `column`. */
function endOfIndented(text: string, start: number, column: number): number {
  const lines = new RegExp(`(?:\\s*\\n {${column + 1}}[^\\r\\n]*)*`, 'y');
  lines.lastIndex = start;
  return start + (lines.exec(text)?.[0].length ?? 0);
}

/** Finds secrets by the pattern `key: value` alone, for comments and for text that cannot be parsed. */
function secretsByPattern(text: string, isSecret: (name: string, lineStart: string) => boolean): Range[] {
  return Array.from(text.matchAll(KEY)).flatMap(({ 0: key, 1: name = '', index }) => {
    const lineStart = startOfLine(text, index);
    if (!isSecret(name, text.slice(lineStart, index))) return [];
    const start = (VALUE.lastIndex = index + key.length);
    const value = VALUE.exec(text)?.[0] ?? '';
    if (/^["']\[\w+\(/.test(value)) return [];
    return [{ start, end: endOfIndented(text, start + value.length, index - lineStart) }];
  });
}

function guessedSecrets({ source, types, readYaml }: InspectionInput): Range[] {
  const parsed = parseText(source, undefined, readYaml);
  const properties = types.flatMap(({ schema }) => (schema ? describeProperties(schema) : []));
  const names = new Set(properties.flatMap(({ name, sensitive }) => (sensitive ? [name] : [])));
  if (/secure(?:String|Object)/i.test(source.text)) names.add('defaultValue');
  const isSecret = (name: string, lineStart: string): boolean =>
    (names.has(name) || SECRET_NAME.test(name)) && (parsed.diagnostics.length > 0 || COMMENT_LINE.test(lineStart));
  return [...underSecretNames(parsed), ...secretsByPattern(source.text, isSecret)];
}

/** Sorts and merges the ranges, and trims the line end that closes a block scalar. */
function mergeRanges(text: string, ranges: readonly Range[]): Range[] {
  const merged: Range[] = [];
  for (const { start, end: untrimmed } of ranges.toSorted((a, b) => a.start - b.start)) {
    const [last, end] = [merged.at(-1), start + text.slice(start, untrimmed).trimEnd().length];
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else if (end > start) merged.push({ start, end });
  }
  return merged;
}

/** Cuts the secrets out of the text. For those that the saved file also has, it records where to restore them from. */
export async function withoutSecrets(
  input: InspectionInput,
  savedText: string,
): Promise<Pick<RecoveryDraft, 'text' | 'gaps'>> {
  const { source } = input;
  const known = (await languageOf(source).secretsIn?.(input)) ?? [];
  const secrets = mergeRanges(source.text, [...known, ...guessedSecrets(input)]);
  let cut = 0;
  const gaps = secrets.map((range): Gap => {
    const secret = source.text.slice(range.start, range.end);
    const [at, start] = [range.start - cut, savedText.indexOf(secret)];
    cut += secret.length;
    const inFile = start < 0 ? undefined : { start, end: start + secret.length };
    return { at, line: placeIn(source, range).line, inFile };
  });
  const cuts = secrets.map((range) => ({ range, text: '' }));
  return { text: applyEdits(source.text, cuts), gaps };
}
