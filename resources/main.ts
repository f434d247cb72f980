// dsc-console-resource TYPE OPERATION [--what-if]: the built-in resources as an executable, for any DSC engine.
import { buffer } from 'node:stream/consumers';
import { asFailure, failure } from '#shared/problem/failure';
import type { Log } from '#shared/run/log';
import { decodeText } from '#shared/text/encoding';
import { formatJson, tryParseJson } from '#shared/value/json';
import { isMap, type ValueMap } from '#shared/value/value';
import { builtInNamed, builtIns } from './built-ins';
import { EXECUTABLE, OPERATION_NAMES, WHAT_IF_FLAG } from './kit/define-built-in';
import { invoke } from './kit/executable';

const log: Log = (level, text) => process.stderr.write(`${formatJson(new Map([[level, text]]))}\n`);

async function readInput(): Promise<ValueMap | undefined> {
  const text = process.stdin.isTTY ? '' : decodeText(await buffer(process.stdin)).text;
  if (text.trim() === '') return undefined;
  const input = tryParseJson(text);
  if (!isMap(input)) throw failure('input', 'The input on stdin must be a JSON object.');
  return input;
}

async function main([type, name, ...flags]: string[]): Promise<void> {
  const builtIn = builtInNamed(type ?? '');
  const operation = OPERATION_NAMES.find((each) => each === name);
  if (!builtIn || !operation || flags.some((flag) => flag !== WHAT_IF_FLAG)) {
    const usage = `Usage: ${EXECUTABLE} TYPE ${OPERATION_NAMES.join('|')} [${WHAT_IF_FLAG}] < INPUT.`;
    throw failure('invalid', usage, { hint: `The types are ${builtIns.map((each) => each.type).join(', ')}.` });
  }
  const invocation = { operation, input: await readInput(), whatIf: flags.length > 0 };
  // Handle signals by aborting, to leave time to end child processes and remove locks and temporary files.
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      stop.abort();
    });
  }
  const lines = await invoke(builtIn, invocation, { env: process.env, cwd: process.cwd(), signal: stop.signal, log });
  process.stdout.write(lines.map((line) => `${formatJson(line)}\n`).join(''));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  // An engine quotes the plain lines of stderr in its own error.
  process.stderr.write(`${asFailure(error).message}\n`);
  process.exitCode = 1;
});
