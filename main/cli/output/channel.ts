import { writeSync } from 'node:fs';
import { failure } from '#shared/problem/failure';
import type { Environment } from '../../engine/context';
import type { Outlet, OutputStream } from '../host';
import { COLOURED, PLAIN, type Style } from './style';

/** What a write fails with when the reader has gone, as `head` does. */
const READER_GONE = new Set(['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED']);

/** Every pipe takes this many bytes without waiting for its reader. */
const SHORT_OUTPUT_BYTES = 4096;

/** Standard output or standard error, and what it is able to show. */
export class Channel {
  readonly isTerminal: boolean;
  /** Whether a line can be erased and drawn again. */
  readonly canRedraw: boolean;
  readonly style: Style;
  #opened: OutputStream | undefined;
  #shortBytesLeft = SHORT_OUTPUT_BYTES;
  #hasReader = true;

  constructor(
    private readonly outlet: Outlet,
    env: Environment,
  ) {
    this.isTerminal = outlet.descriptor === undefined && this.stream.isTTY === true;
    this.canRedraw = this.isTerminal && env.TERM !== 'dumb';
    this.style = this.canRedraw && !env.NO_COLOR ? COLOURED : PLAIN;
  }

  /** Absent unless this is a terminal that knows its width. */
  get columns(): number | undefined {
    return this.isTerminal && this.stream.columns ? this.stream.columns : undefined;
  }

  /** A reader that has gone wanted no more, which is no failure. A full disk is one. */
  async write(text: string): Promise<void> {
    if (text === '' || !this.#hasReader) return;
    const rest = this.#writeShort(text);
    if (rest.length === 0) return;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => this.stream.write(rest, done));
    if (!error) return;
    if (!READER_GONE.has(error.code ?? '')) throw failure('failed', `The output cannot be written: ${error.message}.`);
    this.#hasReader = false;
  }

  /** For messages, whose loss must not stop the work that they describe. */
  post(text: string): void {
    const rest = this.#writeShort(text);
    if (rest.length > 0) this.stream.write(rest);
  }

  /** For work that needs a stream, such as a server. A failed write to it does not end the program. */
  get stream(): OutputStream {
    // Each write hears of its own failure. Without a listener, the stream would also throw it.
    return (this.#opened ??= this.outlet.stream().on('error', () => undefined));
  }

  /** Spares a command that says little the cost of a stream. It gives what is left for the stream to write or fail at. */
  #writeShort(text: string): string | Uint8Array {
    const { descriptor } = this.outlet;
    if (descriptor === undefined || this.#opened) return text;
    this.#shortBytesLeft -= Buffer.byteLength(text);
    if (this.#shortBytesLeft < 0) return text;
    const bytes = Buffer.from(text);
    try {
      return bytes.subarray(writeSync(descriptor, bytes));
    } catch {
      return text;
    }
  }
}
