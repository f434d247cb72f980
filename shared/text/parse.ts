import type { Diagnostic, Place, Range } from '../problem/diagnostic';
import { errorDiagnostic, failure, Failure } from '../problem/failure';
import type { Path, Value } from '../value/value';
import { IncrementalYamlReader } from './incremental-yaml';
import { readJsonSyntax } from './json-syntax';
import { placeIn, type Source } from './source';
import { rangeInString } from './string-range';
import type { Format, Syntax } from './syntax';
import { readYamlSyntax } from './yaml-syntax';

/** What to point at: the key at a path, its value, or a range of the characters of a string value. */
export type Part = 'key' | 'value' | Range;

/** A parsed YAML or JSON text, with a mapping from any part of the value to its position. */
export interface ParsedText {
  readonly source: Source;
  readonly format: Format;
  /** As much as could be read, even when there are diagnostics. Absent for an empty text. */
  readonly value: Value | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** For a path that does not exist, returns the range of its longest prefix that does. */
  rangeOf(path: Path, part?: Part): Range;
  placeOf(path: Path, part?: Part): Place;
}

const MAY_BE_JSON = /^\s*(?:[{["]|\/[/*])/;
const MEANT_AS_JSON = /^\s*(?:\{\s*["}/]|\/[/*])/;

export type YamlReader = (text: string) => Syntax;

/** Parsing a text in one piece holds all its tokens at once, which takes a hundred times its size in memory. */
const MAX_SINGLE_PASS_LENGTH = 256 * 1024;

const readYamlOnce: YamlReader = (text) =>
  text.length > MAX_SINGLE_PASS_LENGTH ? new IncrementalYamlReader().read(text) : readYamlSyntax(text);

function readSyntax(text: string, format: Format | undefined, readYaml: YamlReader): Syntax {
  if (format) return format === 'json' ? readJsonSyntax(text) : readYaml(text);
  const json = MAY_BE_JSON.test(text) ? readJsonSyntax(text) : undefined;
  if (json?.problems.length === 0) return json;
  const yaml = readYaml(text);
  // YAML would read a comment in invalid JSON as a part of the next key.
  const isYaml = yaml.problems.length === 0 && !/^\s*\/[/*]/m.test(text);
  return json && !isYaml && MEANT_AS_JSON.test(text) ? json : yaml;
}

/** For a truncated text, both libraries can point one character beyond its end. */
const within = ({ length }: string, { start, end }: Range): Range => ({
  start: Math.min(start, length),
  end: Math.min(end, length),
});

/** A password with a quote or a star often causes a syntax error, and is then not recognised as a secret. */
const mayBeSecureDefault = ({ text }: Source, { excerpt }: Place): boolean =>
  (excerpt?.includes('defaultValue') ?? true) && /secure(?:String|Object)/i.test(text);

/** Reads YAML or JSON, whichever the text is unless `format` says. It never throws. */
export function parseText(source: Source, format?: Format, readYaml: YamlReader = readYamlOnce): ParsedText {
  const syntax = readSyntax(source.text, format, readYaml);
  const rangeOf = (path: Path, part: Part = 'value'): Range => {
    const { key, value } = syntax.spanAt(path);
    if (typeof part === 'object') return rangeInString(source.text, value, part);
    return within(source.text, part === 'key' ? (key ?? value) : value);
  };
  const diagnostics = syntax.problems.map(({ message, range }) => {
    const place = placeIn(source, within(source.text, range));
    const isQuotable = !source.confidential && !mayBeSecureDefault(source, place);
    // The library's own messages can quote the text after a colon or an escape.
    const cause = isQuotable ? message : message.replace(/(: |\\).*/s, '.');
    return errorDiagnostic('syntax', `Not valid ${syntax.format.toUpperCase()}: ${cause}`, {
      place: isQuotable ? place : { ...place, excerpt: undefined },
    });
  });
  const placeOf = (path: Path, part?: Part): Place => placeIn(source, rangeOf(path, part));
  return { source, format: syntax.format, value: syntax.value, diagnostics, rangeOf, placeOf };
}

/** Throws on a syntax error or an empty text. Only the first error is reported: the rest usually follow from it. */
export function parseStrictly(source: Source): ParsedText & { readonly value: Value } {
  const parsed = parseText(source);
  if (parsed.diagnostics.length > 0) throw new Failure('input', parsed.diagnostics.slice(0, 1));
  if (parsed.value === undefined) throw failure('input', `${source.file} is empty.`, { code: 'empty' });
  return { ...parsed, value: parsed.value };
}
