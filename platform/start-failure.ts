// The system gives one code for several causes: ENOENT for a missing program, interpreter or working folder alike, and
// EACCES for any of them that is closed. This module looks at the files to tell which it was.
import { access, constants, lstat, open, readlink, stat } from 'node:fs/promises';
import { isAbsolute, resolve } from 'node:path';
import { failure, type Failure } from '#shared/problem/failure';
import { causeOfFileError, isMissing } from '#shared/problem/file-error';
import { isWindows } from './environment';

type Explanation = readonly [cause: string, hint?: string];

/** Linux reads no more of a `#!` line. */
const FIRST_LINE_BYTES = 256;
const ANY_EXECUTE_BIT = 0o111;

const TOO_LONG = ['its arguments and environment are too long', 'Pass large input on stdin.'] as const;
const CAUSES: Partial<Record<string, Explanation>> = {
  ENOENT: ['it does not exist'],
  EACCES: ['permission was denied'],
  E2BIG: TOO_LONG,
  ENAMETOOLONG: TOO_LONG,
  ENOEXEC: ['it is not a program for this system', "A script needs a first line such as '#!/bin/sh'."],
  ETXTBSY: ['it is still open for writing'],
  EAGAIN: ['the limit on processes is reached'],
  ENOMEM: ['there is not enough memory'],
  EMFILE: ['this program has too many files open'],
  ERR_INVALID_ARG_VALUE: ['an argument or a variable holds a NUL character'],
};

const errorOf = (work: Promise<unknown>): Promise<unknown> =>
  work.then(
    () => undefined,
    (error: unknown) => error,
  );

/** Whether the mode alone lets this process run the file. */
function modeAllowsRunning({ mode, uid, gid }: { mode: number; uid: number; gid: number }): boolean {
  const user = process.geteuid?.();
  const bit = user === 0 ? ANY_EXECUTE_BIT : user === uid ? 0o100 : process.getgroups?.().includes(gid) ? 0o010 : 0o001;
  return (mode & bit) !== 0;
}

/** Why a file cannot be run, in words that can follow its name. Undefined if it can be, or if there is no such file. */
export async function whyNotExecutable(path: string): Promise<Explanation | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) {
    const target = await readlink(path).catch(() => undefined);
    return target === undefined ? undefined : [`is a link to '${target}', which cannot be found`];
  }
  if (!stats.isFile()) return undefined;
  if (isWindows) return ['is not executable', 'Its name must have an ending that PATHEXT lists.'];
  if (!(await errorOf(access(path, constants.X_OK)))) return undefined;
  if (modeAllowsRunning(stats)) return ['may not be run from where it is', "Its disk is probably mounted 'noexec'."];
  const who = stats.mode & ANY_EXECUTE_BIT ? ' by this user' : '';
  return [`is not executable${who}`, 'Allow it to run with chmod +x.'];
}

async function readStart(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(FIRST_LINE_BYTES) });
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await file.close();
  }
}

async function checkInterpreter(program: string, cwd: string, code: string): Promise<Explanation | undefined> {
  const start = await readStart(program).catch(() => '');
  if (start.startsWith('\x7fELF') && code === 'ENOENT') {
    return ['the loader that it was linked for is not installed', 'It was built for another C library or processor.'];
  }
  const interpreter = /^#![ \t]*([^ \t\n]+)/.exec(start)?.[1];
  if (interpreter === undefined) return undefined;
  if (interpreter.endsWith('\r')) {
    return ["its '#!' line ends in a carriage return", 'Save the script with Unix line ends.'];
  }
  const path = resolve(cwd, interpreter);
  if (isMissing(await errorOf(lstat(path)))) {
    return [`its interpreter '${interpreter}' does not exist`, "Install it, or correct the script's '#!' line."];
  }
  const [cause, hint] = (await whyNotExecutable(path)) ?? [];
  return cause === undefined ? undefined : [`its interpreter '${interpreter}' ${cause}`, hint];
}

async function checkFiles(executable: string, cwd: string, code: string): Promise<Explanation | undefined> {
  const folderError = await errorOf(access(`${cwd}/.`, constants.X_OK));
  if (folderError) return [`its working folder '${cwd}' cannot be entered, as ${causeOfFileError(folderError)}`];
  if (isWindows || !isAbsolute(executable)) return undefined;
  const [cause, hint] = (await whyNotExecutable(executable)) ?? [];
  return cause === undefined ? checkInterpreter(executable, cwd, code) : [`it ${cause}`, hint];
}

/** Takes only the error's code: Node's own messages quote arguments, which may hold secrets. */
export async function explainStartFailure(executable: string, cwd: string, code = 'unknown'): Promise<Failure> {
  const found = ['ENOENT', 'ENOTDIR', 'EACCES'].includes(code) ? await checkFiles(executable, cwd, code) : undefined;
  const [cause, hint] = found ?? CAUSES[code] ?? [`the system reported the error ${code}`];
  return failure('failed', `'${executable}' could not be started: ${cause}.`, { code: 'cannot-start', hint });
}
