import { getLocation } from 'jsonc-parser';
import { within, writtenAt, type Origin } from '../../document/origin';
import { endOfLine, startOfLine } from '../../text/edit/lines';
import { parseText } from '../../text/parse';
import type { Source } from '../../text/source';
import { startsAsJson } from '../../text/syntax';
import { isList, isMap, type Path, type Value } from '../../value/value';
import { inspect, type InspectionInput } from '../analysis/inspect';
import type { TypeIndex } from '../analysis/type-index';
import { unitsIn, type AnalysisUnit } from '../analysis/unit';

// Text that is being typed seldom parses, and an empty line is in no node. So we insert a marker at the cursor, add
// whatever the line needs to parse, and then look for the marker in the parsed data.

const MARKER = '\ue000';
const YAML_KEY_START = /^\s*(?:-\s+)*(?:[\w$][\w.-]*)?$/;
const YAML_KEY_END = /^[\w.-]*(?=\s*$|\s+#)/;

export interface TextCursor {
  readonly text: string;
  readonly offset: number;
  readonly isJson: boolean;
  /**
   * The value that the cursor is in or, for a key, its object. It refers to the text with the marker inserted, so its
   * ranges do not match `text`.
   */
  readonly origin: Origin;
  readonly part: 'key' | 'value';
  /** The key or the string, up to the cursor. */
  readonly typed: string;
}

/** A cursor in a configuration. */
export interface Cursor extends TextCursor {
  readonly types: TypeIndex;
  readonly unit: AnalysisUnit;
}

const isInsideQuotes = (line: string): boolean => line.replace(/\\./g, '').split('"').length % 2 === 0;

function markYamlLine(before: string, after: string): string {
  const [rest] = (YAML_KEY_START.test(before) && YAML_KEY_END.exec(after)) || [];
  if (rest !== undefined) return `${before}${MARKER}${rest}: `;
  const line = before + MARKER + after;
  const quote = /(?:^|[:-]\s)\s*(["'])/.exec(before)?.[1];
  const isOpen = quote === "'" ? line.split("'").length % 2 === 0 : isInsideQuotes(before) && isInsideQuotes(line);
  return isOpen ? line + (quote ?? '"') : line;
}

function markJson(text: string, offset: number): string {
  const isQuoted = isInsideQuotes(text.slice(startOfLine(text, offset), offset));
  const after = text.slice(offset, endOfLine(text, offset));
  const word = isQuoted ? '' : (/[\w$]*$/.exec(text.slice(startOfLine(text, offset), offset))?.[0] ?? '');
  const head = `${text.slice(0, offset - word.length)}${isQuoted ? '' : '"'}${word}${MARKER}"`;
  const restOfToken = (isQuoted ? /^(?:\\.|[^"\\])*"?/ : /^\w*/).exec(after)?.[0] ?? '';
  const tail = text.slice(offset + restOfToken.length);
  const lacksValue = !/^\s*:/.test(tail) && getLocation(head + tail, head.length - 1).isAtPropertyKey;
  return `${head}${lacksValue ? ': null' : ''}${/^\s*["{]/.test(tail) ? ',' : ''}${tail}`;
}

function markYaml(text: string, offset: number): string {
  const [start, end] = [startOfLine(text, offset), endOfLine(text, offset)];
  return text.slice(0, start) + markYamlLine(text.slice(start, offset), text.slice(offset, end)) + text.slice(end);
}

type MarkerPosition = Pick<Cursor, 'part' | 'typed'> & { readonly path: Path };

function findMarker(value: Value | undefined, path: Path): MarkerPosition | undefined {
  const inText = (text: unknown, part: Cursor['part']): MarkerPosition | undefined =>
    typeof text === 'string' && text.includes(MARKER)
      ? { path, part, typed: text.slice(0, text.indexOf(MARKER)) }
      : undefined;
  if (!isList(value) && !isMap(value)) return inText(value, 'value');
  for (const [step, item] of value.entries()) {
    const found = inText(step, 'key') ?? findMarker(item, [...path, step]);
    if (found) return found;
  }
  return undefined;
}

const marked = (source: Source, offset: number): Source => ({
  ...source,
  text: (startsAsJson(source.text) ? markJson : markYaml)(source.text.replaceAll(MARKER, '?'), offset),
});

function cursorIn(top: Origin, { text }: Source, offset: number): TextCursor | undefined {
  const found = findMarker(writtenAt(top), []);
  if (!found) return undefined;
  const { path, part, typed } = found;
  return { text, offset, isJson: startsAsJson(text), origin: within(top, ...path), part, typed };
}

/** Finds the path in the data for an offset. Returns `undefined` in a comment, or if the text cannot be repaired. */
export const textCursorAt = (source: Source, offset: number): TextCursor | undefined =>
  cursorIn({ parsed: parseText(marked(source, offset)), path: [] }, source, offset);

async function findCursor(input: InspectionInput, offset: number): Promise<Cursor | undefined> {
  const { top, types } = await inspect({ ...input, source: marked(input.source, offset) });
  for (const unit of unitsIn(top).reverse()) {
    const cursor = cursorIn(unit.document.origin, input.source, offset);
    if (cursor) return { ...cursor, types, unit };
  }
  return undefined;
}

/** Cached, because one keystroke can ask for both completions and signature help. */
const lastCursor = new WeakMap<InspectionInput, { offset: number; cursor: Promise<Cursor | undefined> }>();

/** Like `textCursorAt`, with the innermost document that the offset is in. */
export function cursorAt(input: InspectionInput, offset: number): Promise<Cursor | undefined> {
  const last = lastCursor.get(input);
  const cursor = last?.offset === offset ? last.cursor : findCursor(input, offset);
  lastCursor.set(input, { offset, cursor });
  return cursor;
}

export const hasMarker = (text: string): boolean => text.includes(MARKER);
