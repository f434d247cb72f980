import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { fileFailure } from '#platform/file-failure';
import { failure } from '#shared/problem/failure';
import type { Source } from '#shared/text/source';
import type { Catalog } from '../engine/catalog/catalog';
import { readSource } from '../engine/input/read-source';
import { readTextStream, warnIfGarbled } from '../engine/input/read-text-file';
import { text } from './parsing/options';
import type { Session } from './session';

export const STDIN = '-';

/** `--input` and `--file`, for a command that reads `subject`. */
export const inputOptions = (subject: string) => ({
  input: text('-i, --input <text>', `The ${subject}, as JSON or YAML.`, { conflictsWith: '--file' }),
  file: text('-f, --file <path>', `A file that holds the ${subject}, or - for stdin.`, { completes: 'file' }),
});

export interface InputOptions {
  readonly input: string | undefined;
  readonly file: string | undefined;
}

export const readStdin = ({ cliProcess }: Session): Promise<Source> =>
  readTextStream(addAbortSignal(cliProcess.signal, cliProcess.stdin()), '<stdin>');

/** Reads a file that the command line names, through an import extension if one takes it. */
export const readNamedFile = async (path: string, catalog: Catalog, session: Session): Promise<Source> =>
  path === STDIN
    ? warnIfGarbled(await readStdin(session), session.context)
    : readSource(path, catalog, session.context);

/** Reads an option's inline text. It fails if the text is the path of a file, which belongs in `fileOption`. */
export async function readInline(
  given: string,
  option: string,
  fileOption: string,
  { cliProcess }: Session,
): Promise<Source> {
  const found = await stat(resolve(cliProcess.cwd, given)).catch(() => undefined);
  if (found?.isFile()) {
    const hint = `To read the file, use '${fileOption} ${given}'.`;
    throw failure('input', `'${option}' takes JSON or YAML text, and '${given}' is a file.`, { hint });
  }
  return { file: `<${option.slice(2)}>`, text: given };
}

/** What `--input` or `--file` gives, if either was used. */
export async function readInput(
  { input, file }: InputOptions,
  catalog: Catalog,
  session: Session,
): Promise<Source | undefined> {
  if (input !== undefined) return readInline(input, '--input', '--file', session);
  return file === undefined ? undefined : readNamedFile(file, catalog, session);
}

/** Reads a key, a token or a certificate from the path in an option. */
export const readBytes = (path: string, { cliProcess }: Session): Promise<Buffer> =>
  readFile(resolve(cliProcess.cwd, path)).catch((error: unknown) => {
    throw fileFailure('read', path, error);
  });
