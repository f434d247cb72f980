import type { Range, TextEdit } from '#shared/problem/diagnostic';
import { lineEndOf, skip, startOfLine } from '#shared/text/edit/lines';
import { inserting, replacing } from '#shared/text/edit/text-edits';

/** A line of a text. Its range and its `text` leave out its line ending. */
export interface TextLine extends Range {
  readonly text: string;
  /** Counted from 1. */
  readonly number: number;
  /** Where the next line starts. */
  readonly next: number;
}

const REST_OF_LINE = /[^\r\n]*/y;

/** The line after `previous`, or else the first. */
export function nextLine(text: string, previous?: TextLine): TextLine | undefined {
  const start = previous?.next ?? 0;
  if (start >= text.length) return undefined;
  const end = skip(REST_OF_LINE, text, start);
  const next = Math.min(text.length, end + (text.startsWith('\r\n', end) ? 2 : 1));
  return { text: text.slice(start, end), number: (previous?.number ?? 0) + 1, start, end, next };
}

/** Gives one line at a time, so that a large text takes no more memory than it already has. */
export function* eachLine(text: string): Generator<TextLine> {
  for (let line = nextLine(text); line; line = nextLine(text, line)) yield line;
}

/** Inserts lines at the start of a line or at the end of the text. A last line without an ending gets one. */
export function insertingLines(text: string, at: number, lines: readonly string[]): TextEdit {
  const lineEnd = lineEndOf(text);
  return inserting(at, (startOfLine(text, at) < at ? lineEnd : '') + lines.map((line) => line + lineEnd).join(''));
}

export const removingLines = ({ start, next }: Pick<TextLine, 'start' | 'next'>): TextEdit =>
  replacing(start, next, '');

/** The numbers of the first lines, for a message. */
export function lineNumbers(lines: readonly Pick<TextLine, 'number'>[]): string {
  const numbers = lines.slice(0, 10).map(({ number }) => number);
  return numbers.join(', ') + (lines.length > numbers.length ? ', …' : '');
}

/** Edits a small text line by line, preserving the line endings of the other lines. */
export class TextLines {
  /** The lines with their line endings. Only the last may lack one. */
  private readonly written: string[];
  private readonly lineEnd: string;

  constructor(text: string) {
    this.written = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
    this.lineEnd = lineEndOf(text);
  }

  /** The lines without their line endings. */
  get lines(): string[] {
    return this.written.map((line) => line.replace(/\r?\n?$/, ''));
  }

  replace(index: number, line: string): void {
    this.written[index] = line + (/[\r\n]+$/.exec(this.written[index] ?? '')?.[0] ?? '');
  }

  splice(index: number, count: number, lines: readonly string[] = []): void {
    const previous = this.written[index - 1];
    if (previous !== undefined && !/[\r\n]$/.test(previous)) this.written[index - 1] = previous + this.lineEnd;
    this.written.splice(index, count, ...lines.map((line) => line + this.lineEnd));
  }

  toString(): string {
    return this.written.join('');
  }
}
