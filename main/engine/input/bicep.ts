import { resolve } from 'node:path';
import { findExecutable } from '#platform/find-executable';
import { linesOf } from '#platform/output';
import { runProcess } from '#platform/run-process';
import { failure } from '#shared/problem/failure';
import type { Source } from '#shared/text/source';
import { tryParseJson } from '#shared/value/json';
import { isMap, valueAt } from '#shared/value/value';
import type { Context } from '../context';
import { readTextFile } from './read-text-file';

/** For each file extension: the command that compiles it, and where in its output the JSON text is. */
const COMPILERS = {
  bicep: { command: 'build', unwrap: (stdout: string) => stdout },
  bicepparam: {
    command: 'build-params',
    unwrap: (stdout: string) => valueAt(tryParseJson(stdout), ['parametersJson']),
  },
};

/** Such as `site.bicep(6,15) : Warning BCP081: …`. */
const WARNING = /\(\d+,\d+\) : Warning /;

async function locateBicep(file: string, context: Context): Promise<string> {
  const executable = await findExecutable('bicep', context);
  if (executable !== undefined) return executable;
  throw failure('input', `'${file}' is a Bicep file, and the program 'bicep' is not on PATH.`, {
    code: 'bicep-missing',
    hint: "Install it from https://aka.ms/bicep-install. After 'az bicep install', add ~/.azure/bin to PATH.",
  });
}

/** Runs the `bicep` program to compile a document or a parameter file to JSON. */
export async function compileBicep(file: string, kind: keyof typeof COMPILERS, context: Context): Promise<Source> {
  const { cwd, env, signal, timeoutSeconds } = context;
  const { command, unwrap } = COMPILERS[kind];
  // Read the file first, so that an unreadable file gets the usual error whether or not Bicep is installed.
  await readTextFile(file, context);
  const executable = await locateBicep(file, context);
  const args = [command, resolve(cwd, file), '--stdout'];
  const { exitCode, stdout, stderr } = await runProcess({ executable, args, cwd, env, signal, timeoutSeconds });
  if (exitCode !== 0) {
    throw failure('input', `Bicep could not compile '${file}'.\n${stderr}`.trim(), { code: 'bicep-failed' });
  }
  for (const line of linesOf(stderr)) context.log(WARNING.test(line) ? 'warn' : 'info', line);
  const text = unwrap(stdout);
  if (typeof text === 'string' && isMap(tryParseJson(text))) return { file, text };
  throw failure('input', `'${executable}' printed no JSON for '${file}'.`, { code: 'bad-output' });
}
