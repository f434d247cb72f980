import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The files and folders that the app was started with.
 * @param namesApp Electron was started by itself, so its first argument that is no flag is the app's own folder.
 */
export function pathsToOpen(argv: readonly string[], cwd: string, namesApp: boolean): string[] {
  return argv
    .filter((argument, index) => index > 0 && argument !== '' && !argument.startsWith('-') && argv[index - 1] !== '-r')
    .slice(namesApp ? 1 : 0)
    .map((argument) => (argument.startsWith('file://') ? fileURLToPath(argument) : resolve(cwd, argument)));
}
