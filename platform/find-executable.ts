import { access, constants, stat } from 'node:fs/promises';
import { basename, extname, resolve } from 'node:path';
import { isWindows, splitPathList, variableOf, type Environment } from './environment';

/** Where a search starts from. A `Host` and a `Context` both are one. */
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
  // Windows does not let the aliases of Store apps, such as winget and pwsh, be followed. They can still be run.
  return stat(path).then(
    (stats) => !stats.isDirectory(),
    () => isWindows,
  );
}

/** On Windows a file with no extension is never a program: it is the sh script that sits beside a `.cmd`. */
function spellingsOf(name: string, env: Environment): string[] {
  if (!isWindows) return [name];
  const extensions = splitPathList(variableOf(env, 'PATHEXT') ?? '.COM;.EXE;.BAT;.CMD');
  return [...(extname(name) ? [name] : []), ...extensions.map((extension) => name + extension.toLowerCase())];
}

/**
 * The full path of the first executable of that name on `PATH`, with links left as they are.
 * A name with a separator is a path from `cwd`. A bare name is never looked for in `cwd`, even on Windows.
 */
export async function findExecutable(name: string, { env, cwd }: SpawnContext): Promise<string | undefined> {
  const spellings = name === '' ? [] : spellingsOf(name, env);
  const folders = isBareName(name) ? splitPathList(variableOf(env, 'PATH')) : [cwd];
  const paths = folders.flatMap((folder) => spellings.map((spelling) => resolve(cwd, folder, spelling)));
  for (const path of paths) if (await isExecutable(path)) return path;
  return undefined;
}
