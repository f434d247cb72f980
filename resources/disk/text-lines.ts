import { lineEndOf } from '#shared/text/edit/lines';

/** The lines of a text, to be changed without a change to the end of any other line. */
export class TextLines {
  /** Each with its end, which only the last may lack. */
  private readonly written: string[];
  private readonly lineEnd: string;

  constructor(text: string) {
    this.written = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
    this.lineEnd = lineEndOf(text);
  }

  /** Without their ends. */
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
