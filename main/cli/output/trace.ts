import { summarize, type Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { isShown, type Log, type LogLevel } from '#shared/run/log';
import { diagnosticText, withHangingIndent } from './diagnostic-text';
import type { OutputWriter } from './output-writer';
import { PLAIN, printable, type Style, type StyleName } from './style';

export type TraceFormat = 'default' | 'plaintext' | 'json' | 'pass-through';

const STYLES: Record<LogLevel, StyleName> = {
  error: 'red',
  warn: 'yellow',
  info: 'green',
  debug: 'blue',
  trace: 'magenta',
};
const LEVELS: Record<Diagnostic['severity'], LogLevel> = { error: 'error', warning: 'warn', info: 'info' };
const ERASE_LINE = '\r\u001b[2K';

/** Everything that goes to standard error: messages, problems, and under them the line of a progress bar. */
export class Trace {
  level: LogLevel = 'warn';
  format: TraceFormat = 'default';
  #status = '';

  constructor(readonly writer: OutputWriter) {}

  readonly log: Log = (level, text) => {
    if (isShown(level, this.level)) this.#write(level, this.#isJson ? text : withHangingIndent(text));
  };

  report(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const level = LEVELS[diagnostic.severity];
      if (!isShown(level, this.level)) continue;
      this.#write(level, this.#isJson ? summarize(diagnostic) : diagnosticText(diagnostic, this.#style));
    }
  }

  /** Logs where a bug was thrown, at the debug level. The error's message is left out, as it may hold a secret. */
  logStack(error: unknown): void {
    if (!(error instanceof Error) || error instanceof Failure) return;
    const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ +)at .*/gm);
    if (frames) this.log('debug', ['The error was thrown', ...frames].join('\n'));
  }

  /** Writes a line as it is, whatever the level and the format. */
  writeLine(line: string): void {
    this.writer.writeMessage(`${this.#status && ERASE_LINE}${line}\n${this.#status}`);
  }

  /** Shows a status line below all other output until it is replaced. An empty string removes it. */
  showStatus(line: string): void {
    if (line !== this.#status) this.writer.writeMessage(ERASE_LINE + line);
    this.#status = line;
  }

  get #isJson(): boolean {
    return this.format === 'json' || this.format === 'pass-through';
  }

  get #style(): Style {
    return this.format === 'default' ? this.writer.style : PLAIN;
  }

  #write(level: LogLevel, message: string): void {
    const [timestamp, label] = [new Date().toISOString(), level.toUpperCase()];
    this.writeLine(
      this.#isJson
        ? printable(JSON.stringify({ timestamp, level: label, fields: { message } }))
        : `${this.#style.dim(timestamp)} ${this.#style[STYLES[level]](label)} ${message}`,
    );
  }
}
