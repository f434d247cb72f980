import type { Readable, Writable } from 'node:stream';
import type { Environment } from '../engine/context';

export type OutputStream = Writable & { readonly isTTY?: boolean; readonly columns?: number };

/** Standard output or standard error. */
export interface Outlet {
  /** A function, because a process loads much of Node to make its streams. */
  readonly stream: () => OutputStream;
  /** Given for a file or a pipe, which can also be written to without the stream. */
  readonly descriptor?: number;
}

/** All that the program takes from its process. Tests give their own, and run it without starting one. */
export interface Host {
  readonly args: readonly string[];
  readonly env: Environment;
  readonly cwd: string;
  /** Where the program is installed. Settings files and manifests are looked for there. */
  readonly programFolder: string;
  /** A function, because touching the standard input of a process has a cost and most commands never read it. */
  readonly stdin: () => Readable;
  readonly stdout: Outlet;
  readonly stderr: Outlet;
  /** Aborted by Ctrl+C. */
  readonly signal: AbortSignal;
}

/** The part that decides which manifests are found. */
export type Installation = Pick<Host, 'env' | 'cwd' | 'programFolder'>;
