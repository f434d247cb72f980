import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { withoutOwnSecrets } from '#platform/environment';
import { errorCode, failure, messageOf } from '#shared/problem/failure';

/** One build of Electron, and the way to get it. */
export interface Runtime {
  /** The name of its folder in the cache. */
  readonly id: string;
  readonly title: string;
  /** Relative to its folder. */
  readonly executable: string;
  /** Downloads and unpacks the runtime inside the temporary folder `scratch`, and returns its folder. */
  fetch(scratch: string): Promise<string>;
}

export async function runTool(cwd: string, tool: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(tool, args, { cwd, env: withoutOwnSecrets(process.env) })).stdout;
  } catch (error) {
    const isMissing = errorCode(error) === 'ENOENT';
    throw failure('failed', isMissing ? `The program '${tool}' is needed, and is not installed.` : messageOf(error));
  }
}

/** Unpacks with the system's own tool, which keeps file modes and the links inside a macOS app. */
export async function verifyAndUnzip(zip: string, sha256: string, folder: string): Promise<void> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(zip), hash);
  const actual = hash.digest('hex');
  if (actual !== sha256) throw failure('failed', `${basename(zip)} has the SHA-256 ${actual}, not ${sha256}.`);

  await mkdir(folder);
  if (process.platform === 'darwin') await runTool(folder, 'ditto', '-xk', zip, '.');
  else if (process.platform === 'win32') await runTool(folder, windowsTar(), '-xf', zip);
  else await runTool(folder, 'unzip', '-q', zip);
}

/** The full path is needed, because the `tar` that Git for Windows puts on PATH cannot read a zip. */
const windowsTar = (): string => join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'tar.exe');
