import { TextDecoder } from 'node:util';
import { decodeText } from '#shared/text/encoding';

const LINE_END = /\r?\n/;
const hasText = (line: string): boolean => line.trim() !== '';

/** The lines of a program's output that hold more than white space, without their ends. */
export const linesOf = (output: string): string[] => output.split(LINE_END).filter(hasText);

/** Turns a stream's chunks into lines as they arrive. The text is UTF-8, or the UTF-16 of Windows PowerShell. */
export class LineReader {
  #decoder: TextDecoder | undefined;
  #unfinished = '';
  #count = 0;

  constructor(private readonly onLine: (line: string) => void) {}

  /** The number of lines so far, including blank ones, which are not passed on. */
  get count(): number {
    return this.#count;
  }

  write(chunk: Uint8Array): void {
    if (!this.#decoder) {
      const { encoding } = decodeText(chunk.subarray(0, 4));
      this.#decoder = new TextDecoder(encoding.startsWith('utf-16') ? encoding : 'utf-8');
    }
    const text = this.#decoder.decode(chunk, { stream: true });
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) this.#emit(text.slice(0, end));
    this.#unfinished += text.slice(end);
  }

  end(): void {
    if (this.#decoder) this.#emit(this.#decoder.decode());
  }

  #emit(rest: string): void {
    const lines = (this.#unfinished + rest).split(LINE_END);
    this.#unfinished = '';
    this.#count += lines.length - 1;
    for (const line of lines.filter(hasText)) this.onLine(line);
  }
}
