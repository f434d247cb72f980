import { placeAt, warningAt, within } from '../../../document/origin';
import { builtInFunctions } from '../../../expression/functions/registry';
import type { Diagnostic, Range } from '../../../problem/diagnostic';
import { endOfLine, startOfLine } from '../../../text/edit/lines';
import type { ParsedText } from '../../../text/parse';
import { formatJson } from '../../../value/json';
import { visitLeaves } from '../../../value/value';
import { fixOf, type Fix } from '../edits';
import type { AnalyzedInstance } from '../unit';

// Without quotes, YAML parses an expression as an array of strings, or fails to parse it.

const startsWithCall = (text: string): boolean => builtInFunctions.has(/^\s*(\w+)\(/.exec(text)?.[1] ?? '');

const quoting = (text: string, range: Range): Fix | undefined =>
  fixOf('Put it in quotes', { range, text: formatJson(text.slice(range.start, range.end)) });

export function unquotedExpressions({ instance, child }: AnalyzedInstance): Diagnostic[] {
  const problems: Diagnostic[] = [];
  visitLeaves(child?.kind === 'group' ? null : (instance.properties ?? null), (leaf, path) => {
    if (typeof leaf !== 'string' || path.at(-1) !== 0 || !startsWithCall(leaf)) return;
    const origin = within(instance.origin, 'properties', ...path.slice(0, -1));
    const [{ text }, { range }] = [origin.parsed.source, placeAt(origin)];
    if (text[range.start] !== '[' || !startsWithCall(text.slice(range.start + 1, range.end))) return;
    const message = 'Without quotes this is an array of text, not an expression.';
    problems.push({ ...warningAt(origin, 'unquoted-expression', message), fix: quoting(text, range) });
  });
  return problems;
}

/** Adds a hint and a fix to a syntax error if its line has an unquoted expression as its value. */
export function explainSyntaxError(error: Diagnostic, { source: { text }, format }: ParsedText): Diagnostic {
  if (format !== 'yaml' || !error.place) return error;
  const start = startOfLine(text, error.place.range.start);
  const line = text.slice(start, endOfLine(text, start));
  const [, lead = '', value = ''] = /^([ -]*(?:[\w$.-]+: +)?)(\[.*\])\s*(?:#.*)?$/.exec(line) ?? [];
  if (!startsWithCall(value.slice(1))) return error;
  const range = { start: start + lead.length, end: start + lead.length + value.length };
  return { ...error, hint: 'In YAML an expression needs quotes.', fix: quoting(text, range) };
}
