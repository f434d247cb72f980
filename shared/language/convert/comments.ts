import { visit } from 'jsonc-parser';
import { CST, Lexer } from 'yaml';
import { startOfLine } from '../../text/edit/lines';
import type { ParsedText } from '../../text/parse';
import { isList, isMap, type Path, type Value } from '../../value/value';

/** A comment, and the path of the value that it belongs to. */
export interface Comment {
  /** Without the comment markers. */
  readonly text: string;
  /** Empty for a comment at the start or the end of the text. */
  readonly path: Path;
  readonly side: 'before' | 'after';
}

interface RawComment {
  readonly text: string;
  readonly start: number;
}

/** The lexer gives these as tokens, though they are not in the text. */
const SIGNALS = new Set([CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]);

function yamlComments(text: string): RawComment[] {
  const found: RawComment[] = [];
  let [start, previous] = [0, ''];
  for (const token of new Lexer().lex(text.replace(/\r(?!\n)/g, '\n'))) {
    if (token.startsWith('#') && previous !== CST.SCALAR) found.push({ start, text: token.slice(1).trimEnd() });
    if (!SIGNALS.has(token)) start += token.length;
    previous = token;
  }
  return found;
}

function jsonComments(text: string): RawComment[] {
  const found: RawComment[] = [];
  const onComment = (start: number, length: number): void => {
    const content = text.slice(start + 2, start + length - (text[start + 1] === '*' ? 2 : 0));
    found.push({ start, text: content.trimEnd().replace(/\r\n?/g, '\n') });
  };
  visit(text, { onComment }, { allowTrailingComma: true });
  return found;
}

/** Every key and item in text order. Aliased content counts only at its anchor. */
function membersOf(parsed: ParsedText): { path: Path; start: number }[] {
  const members: { path: Path; start: number }[] = [];
  const walk = (value: Value | undefined, parent: Path): void => {
    for (const [step, item] of isList(value) || isMap(value) ? value.entries() : []) {
      const path = [...parent, step];
      const { start } = parsed.rangeOf(path, 'key');
      if (start < (members.at(-1)?.start ?? 0)) continue;
      members.push({ path, start });
      walk(item, path);
    }
  };
  walk(parsed.value, []);
  return members;
}

/** A comment belongs to what is written before it on its line, or else to what comes next. */
export function commentsOf(parsed: ParsedText): Comment[] {
  const source = parsed.source.text;
  const found = (parsed.format === 'json' ? jsonComments : yamlComments)(source);
  const members = found.length > 0 ? membersOf(parsed) : [];
  let next = 0;
  return found.map(({ text, start }): Comment => {
    while ((members[next]?.start ?? Infinity) < start) next++;
    const [before, after] = [members[next - 1], members[next]];
    if (!before) return { text, path: [], side: 'before' };
    if (before.start >= startOfLine(source, start)) return { text, path: before.path, side: 'after' };
    return after ? { text, path: after.path, side: 'before' } : { text, path: [], side: 'after' };
  });
}
