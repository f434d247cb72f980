import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The files and folders that the app was started with.
 * @param isDefaultApp The app runs as `electron FOLDER`, so the first argument that is not a flag is its own folder.
 */
export function pathsToOpen(argv: readonly string[], cwd: string, isDefaultApp: boolean): string[] {
  return argv
    .filter((argument, index) => index > 0 && argument !== '' && !argument.startsWith('-') && argv[index - 1] !== '-r')
    .slice(isDefaultApp ? 1 : 0)
    .map((argument) => (argument.startsWith('file://') ? fileURLToPath(argument) : resolve(cwd, argument)));
}
