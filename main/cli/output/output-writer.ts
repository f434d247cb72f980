import { failure } from '#shared/problem/failure';
import type { Environment } from '../../engine/context';
import type { OutputStream } from '../cli-process';
import { COLOURED, PLAIN, type Style } from './style';

/** The error codes of a write to a pipe that its reader has closed, as `head` does. */
const CLOSED_PIPE_CODES = new Set(['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED']);

/** Standard output or standard error, and what it is able to show. */
export class OutputWriter {
  readonly isTerminal: boolean;
  /** Whether a line can be erased and drawn again. */
  readonly canRedraw: boolean;
  readonly style: Style;
  #hasReader = true;

  constructor(
    readonly stream: OutputStream,
    env: Environment,
  ) {
    // `write` gets its error through a callback. Without a listener, the stream would also throw it.
    stream.on('error', () => undefined);
    this.isTerminal = stream.isTTY === true;
    this.canRedraw = this.isTerminal && env.TERM !== 'dumb';
    this.style = this.canRedraw && !env.NO_COLOR ? COLOURED : PLAIN;
  }

  /** Absent unless this is a terminal that knows its width. */
  get columns(): number | undefined {
    return this.isTerminal && this.stream.columns ? this.stream.columns : undefined;
  }

  /** Writes a result. A closed pipe is ignored, and any other error, such as a full disk, is thrown. */
  async write(text: string): Promise<void> {
    if (text === '' || !this.#hasReader) return;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => this.stream.write(text, done));
    if (!error) return;
    if (!CLOSED_PIPE_CODES.has(error.code ?? ''))
      throw failure('failed', `The output cannot be written: ${error.message}.`);
    this.#hasReader = false;
  }

  /** Writes a message without waiting, and ignores errors: a lost message must not stop the work. */
  writeMessage(text: string): void {
    this.stream.write(text);
  }
}
