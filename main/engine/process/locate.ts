import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { findExecutable, isBareName, type SpawnContext } from '#platform/find-executable';
import { failure } from '#shared/problem/failure';
import type { Context } from '../context';

async function search(name: string, directory: string, host: SpawnContext): Promise<string> {
  const local = resolve(directory, name);
  const found =
    (isBareName(name) ? await findExecutable(name, host) : undefined) ?? (await findExecutable(local, host));
  if (found !== undefined) return found;

  const details = { code: 'executable-not-found' };
  if ((await stat(local).catch(() => undefined))?.isFile()) {
    throw failure('failed', `The file '${local}' is not executable.`, {
      ...details,
      hint: 'Allow it to run with chmod +x.',
    });
  }
  const where = isBareName(name) ? `on PATH or in '${directory}'` : `at '${local}'`;
  throw failure('failed', `The executable '${name}' was not found ${where}.`, {
    ...details,
    hint: 'Install it, or correct the manifest.',
  });
}

/** A bare name is looked for on `PATH`, and then in the manifest's folder. A relative path starts at that folder. */
export function locateExecutable(
  name: string,
  directory: string,
  host: SpawnContext & Pick<Context, 'executables'>,
): Promise<string> {
  const key = `${directory}\0${name}`;
  const found = host.executables?.get(key) ?? search(name, directory, host);
  host.executables?.set(key, found);
  return found;
}
