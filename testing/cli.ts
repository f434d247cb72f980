import { Readable, Writable } from 'node:stream';
import type { CliProcess } from '#main/cli/cli-process';
import { runCli } from '#main/cli/run-cli';
import type { Folder } from './folder';

interface CliOptions extends Partial<Pick<CliProcess, 'env' | 'signal' | 'programFolder'>> {
  readonly stdin?: string | Readable;
  readonly stdout?: Writable;
  /** Makes both outputs a terminal of this width. */
  readonly columns?: number;
  /** Sees standard error as it is written, for a test that acts in the middle of a run. */
  readonly onStderr?: (text: string) => void;
}

function recorder(columns: number | undefined, onText?: (text: string) => void) {
  const texts: string[] = [];
  const stream = new Writable({
    decodeStrings: false,
    write(text: string, _encoding, done) {
      texts.push(text);
      onText?.(text);
      done();
    },
  });
  return { stream: Object.assign(stream, { isTTY: columns !== undefined, columns }), text: () => texts.join('') };
}

/**
 * Runs the command line in this process. The folder is its working directory and its home, and the only place where
 * it looks for manifests.
 */
export async function cli(folder: Folder, args: readonly string[], options: CliOptions = {}) {
  const { stdin = '', columns, env, signal = new AbortController().signal } = options;
  const [stdout, stderr] = [recorder(columns), recorder(columns, options.onStderr)];
  const exitCode = await runCli({
    args,
    env: { PATH: process.env.PATH, HOME: folder.root, DSC_RESOURCE_PATH: folder.root, ...env },
    cwd: folder.root,
    programFolder: options.programFolder ?? folder.path('program'),
    stdin: () => (typeof stdin === 'string' ? Readable.from([Buffer.from(stdin)]) : stdin),
    stdout: options.stdout ?? stdout.stream,
    stderr: stderr.stream,
    signal,
  });
  return { exitCode, stdout: stdout.text(), stderr: stderr.text() };
}
