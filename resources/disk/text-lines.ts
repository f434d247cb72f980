import { lineEndOf } from '#shared/text/edit/lines';

/** Edits a text line by line, preserving the line endings of the other lines. */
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
