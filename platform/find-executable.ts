import { access, constants, stat } from 'node:fs/promises';
import { basename, extname, resolve } from 'node:path';
import { isWindows, splitPathList, variableOf, type Environment } from './environment';

/** The environment and working directory for finding and starting programs. `Host` and `Context` both satisfy it. */
export interface SpawnContext {
  readonly env: Environment;
  readonly cwd: string;
}

export const isBareName = (name: string): boolean => basename(name) === name;

async function isExecutable(path: string): Promise<boolean> {
  try {
    await access(path, constants.X_OK);
  } catch {
    return false;
  }
  // `stat` fails on the aliases of Windows Store apps, such as winget and pwsh, but they can still be run.
  return stat(path).then(
    (stats) => !stats.isDirectory(),
    () => isWindows,
  );
}

/** The file names to try. Windows skips one with no extension: that is usually the sh script beside a `.cmd`. */
function spellingsOf(name: string, env: Environment): string[] {
  if (!isWindows) return [name];
  const extensions = splitPathList(variableOf(env, 'PATHEXT') ?? '.COM;.EXE;.BAT;.CMD');
  return [...(extname(name) ? [name] : []), ...extensions.map((extension) => name + extension.toLowerCase())];
}

/** Where `findExecutable` looks, in order. */
export function pathsToTry(name: string, { env, cwd }: SpawnContext): string[] {
  const spellings = name === '' ? [] : spellingsOf(name, env);
  const folders = isBareName(name) ? splitPathList(variableOf(env, 'PATH')) : [cwd];
  return folders.flatMap((folder) => spellings.map((spelling) => resolve(cwd, folder, spelling)));
}

/**
 * The full path of the first executable of that name on `PATH`, with links left as they are.
 * A name with a separator is a path from `cwd`. A bare name is never looked for in `cwd`, even on Windows.
 */
export async function findExecutable(name: string, context: SpawnContext): Promise<string | undefined> {
  for (const path of pathsToTry(name, context)) if (await isExecutable(path)) return path;
  return undefined;
}
