import { getLocation } from 'jsonc-parser';
import { within, writtenAt, type Origin } from '../../document/origin';
import { endOfLine, startOfLine } from '../../text/edit/lines';
import { isList, isMap, type Path, type Value } from '../../value/value';
import { inspect, type InspectionInput } from '../inspect';
import type { TypeIndex } from '../type-index';
import { unitsIn, type Unit } from '../unit';

// Text that is being typed seldom parses, and an empty line is in no node at all. So a mark is written at the cursor,
// with whatever the line lacks to be whole, and the mark is then looked for in the data.

const MARK = '\ue000';
const STARTS_AS_JSON = /^\s*(?:\{\s*(?:["}/]|$)|\/[/*])/;
const YAML_KEY_START = /^\s*(?:-\s+)*(?:[\w$][\w.-]*)?$/;
const YAML_KEY_END = /^[\w.-]*(?=\s*$|\s+#)/;

export interface Cursor {
  readonly text: string;
  readonly offset: number;
  readonly isJson: boolean;
  readonly types: TypeIndex;
  /** Of the text with the mark in it, so its ranges are not those of `text`. */
  readonly unit: Unit;
  /** The value that the cursor is in, or the object in one of whose keys it is. */
  readonly origin: Origin;
  readonly part: 'key' | 'value';
  /** The key or the string, up to the cursor. */
  readonly typed: string;
}

const isInsideQuotes = (line: string): boolean => line.replace(/\\./g, '').split('"').length % 2 === 0;

function markYamlLine(before: string, after: string): string {
  const [rest] = (YAML_KEY_START.test(before) && YAML_KEY_END.exec(after)) || [];
  if (rest !== undefined) return `${before}${MARK}${rest}: `;
  const line = before + MARK + after;
  const quote = /(?:^|[:-]\s)\s*(["'])/.exec(before)?.[1];
  const isOpen = quote === "'" ? line.split("'").length % 2 === 0 : isInsideQuotes(before) && isInsideQuotes(line);
  return isOpen ? line + (quote ?? '"') : line;
}

function markJson(text: string, offset: number): string {
  const isQuoted = isInsideQuotes(text.slice(startOfLine(text, offset), offset));
  const after = text.slice(offset, endOfLine(text, offset));
  const word = isQuoted ? '' : (/[\w$]*$/.exec(text.slice(startOfLine(text, offset), offset))?.[0] ?? '');
  const head = `${text.slice(0, offset - word.length)}${isQuoted ? '' : '"'}${word}${MARK}"`;
  const restOfToken = (isQuoted ? /^(?:\\.|[^"\\])*"?/ : /^\w*/).exec(after)?.[0] ?? '';
  const tail = text.slice(offset + restOfToken.length);
  const lacksValue = !/^\s*:/.test(tail) && getLocation(head + tail, head.length - 1).isAtPropertyKey;
  return `${head}${lacksValue ? ': null' : ''}${/^\s*["{]/.test(tail) ? ',' : ''}${tail}`;
}

function markYaml(text: string, offset: number): string {
  const [start, end] = [startOfLine(text, offset), endOfLine(text, offset)];
  return text.slice(0, start) + markYamlLine(text.slice(start, offset), text.slice(offset, end)) + text.slice(end);
}

type Found = Pick<Cursor, 'part' | 'typed'> & { readonly path: Path };

function findMark(value: Value | undefined, path: Path): Found | undefined {
  const inText = (text: unknown, part: Cursor['part']): Found | undefined =>
    typeof text === 'string' && text.includes(MARK)
      ? { path, part, typed: text.slice(0, text.indexOf(MARK)) }
      : undefined;
  if (!isList(value) && !isMap(value)) return inText(value, 'value');
  for (const [step, item] of value.entries()) {
    const found = inText(step, 'key') ?? findMark(item, [...path, step]);
    if (found) return found;
  }
  return undefined;
}

/** Where in the data an offset is. Gives `undefined` in a comment, or where the text is beyond repair. */
export async function cursorAt(input: InspectionInput, offset: number): Promise<Cursor | undefined> {
  const { text } = input.source;
  const isJson = STARTS_AS_JSON.test(text);
  const marked = (isJson ? markJson : markYaml)(text.replaceAll(MARK, '?'), offset);
  const { top, types } = await inspect({ ...input, source: { ...input.source, text: marked } });
  for (const unit of unitsIn(top).reverse()) {
    const found = findMark(writtenAt(unit.document.origin), []);
    if (!found) continue;
    const { path, part, typed } = found;
    return { text, offset, isJson, types, unit, origin: within(unit.document.origin, ...path), part, typed };
  }
  return undefined;
}

export const isMarked = (text: string): boolean => text.includes(MARK);
