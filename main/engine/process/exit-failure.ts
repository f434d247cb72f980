import type { ProcessResult } from '#platform/run-process';
import { errorDiagnostic, Failure } from '#shared/problem/failure';

export type ExitCodes = ReadonlyMap<string, string>;

/** The default table of manifest templates is uninformative, so it must not replace the program's own message. */
const isTemplateTable = (table: ExitCodes): boolean =>
  table.size === 2 && table.get('0') === 'Success' && table.get('1') === 'Error';

function meaningOf(exitCode: number, table: ExitCodes | undefined): string | undefined {
  if (!table || isTemplateTable(table)) return undefined;
  return [...table].find(([code]) => (Number(code) | 0) === exitCode)?.[1];
}

const LINES_AT_EACH_END = 500;

/** Collects the plain-text lines of stderr. A runaway program writes millions, so only the first and last are kept. */
export class StderrBuffer {
  readonly #first: string[] = [];
  readonly #last: string[] = [];
  #later = 0;

  add(line: string): void {
    if (this.#first.length < LINES_AT_EACH_END) this.#first.push(line);
    else this.#last[this.#later++ % LINES_AT_EACH_END] = line;
  }

  get text(): string {
    const [dropped, oldest] = [this.#later - this.#last.length, this.#later % LINES_AT_EACH_END];
    const gap = dropped > 0 ? [`… (${dropped} more)`] : [];
    return [...this.#first, ...gap, ...this.#last.slice(oldest), ...this.#last.slice(0, oldest)].join('\n');
  }
}

/** The failure for a process that exited with an error or was killed. `stderr` is its plain-text error output. */
export function exitFailure(executable: string, result: ProcessResult, stderr: string, table?: ExitCodes): Failure {
  // Node gives Windows' exit codes unsigned, and manifests write them signed.
  const exitCode = result.exitCode === null ? undefined : result.exitCode | 0;
  const end =
    exitCode === undefined ? `was ended by the signal ${result.signal ?? ''}` : `exited with code ${exitCode}`;
  const detail = (exitCode === undefined ? undefined : meaningOf(exitCode, table)) ?? stderr;
  const message = `'${executable}' ${end}${detail === '' ? '.' : `: ${detail}`}`;
  return new Failure('failed', [errorDiagnostic('process-failed', message)], exitCode);
}
