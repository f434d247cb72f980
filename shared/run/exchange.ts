/** All that passed between the engine and a resource in one call. */
export interface Exchange {
  /** The program and its arguments. For a built-in resource, its type and the operation. */
  readonly command: readonly string[];
  /** Where the process started. Absent for a built-in resource, which needs none. */
  readonly folder?: string;
  readonly stdin?: string;
  /** The input, for a resource that takes it in its environment. */
  readonly variables?: ReadonlyMap<string, string>;
  readonly stdout: string;
  readonly stderr: string;
  /** Absent unless a process came to an end by itself. */
  readonly exitCode?: number;
  readonly seconds: number;
}

const NEEDS_NO_QUOTES = /^[\w@%+=:,./-]+$/;

/** Quotes a command for display as a POSIX shell would need it, so that each argument's end is clear. */
export const commandLineOf = (command: readonly string[]): string =>
  command.map((word) => (NEEDS_NO_QUOTES.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ');
