import type { Readable, Writable } from 'node:stream';
import type { Environment } from '../engine/context';

export type OutputStream = Writable & { readonly isTTY?: boolean; readonly columns?: number };

/** What the command line takes from its process. Tests pass their own, to run it without starting a process. */
export interface CliProcess {
  readonly args: readonly string[];
  readonly env: Environment;
  readonly cwd: string;
  /** Where the program is installed. Settings files and manifests are looked for there. */
  readonly programFolder: string;
  /** A function, because reading `process.stdin` opens the stream, and most commands must leave it alone. */
  readonly stdin: () => Readable;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** Aborted by Ctrl+C. */
  readonly signal: AbortSignal;
}

/** The part that decides which manifests are found. */
export type Installation = Pick<CliProcess, 'env' | 'cwd' | 'programFolder'>;
