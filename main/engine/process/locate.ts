import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { findExecutable, isBareName, pathsToTry, type SpawnContext } from '#platform/find-executable';
import { failure } from '#shared/problem/failure';
import { causeOfFileError, unlessMissing } from '#shared/problem/file-error';
import { cached } from '#shared/value/once';
import type { Context } from '../context';

async function search(name: string, directory: string, host: SpawnContext): Promise<string> {
  const local = resolve(directory, name);
  const found =
    (isBareName(name) ? await findExecutable(name, host) : undefined) ?? (await findExecutable(local, host));
  if (found !== undefined) return found;

  const details = { code: 'executable-not-found' };
  const { whyNotExecutable } = await import('#platform/start-failure');
  for (const path of [local, ...(isBareName(name) ? pathsToTry(name, host) : [])]) {
    const [cause, hint] = (await whyNotExecutable(path)) ?? [];
    if (cause !== undefined) throw failure('failed', `The file '${path}' ${cause}.`, { ...details, hint });
  }
  const obstacle = await unlessMissing(stat(local)).then((stats) => stats && 'it is not a file', causeOfFileError);
  if (obstacle && !isBareName(name)) throw failure('failed', `Cannot run '${local}': ${obstacle}.`, details);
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
  const find = (): Promise<string> => search(name, directory, host);
  return host.executables ? cached(host.executables, `${directory}\0${name}`, find) : find();
}
