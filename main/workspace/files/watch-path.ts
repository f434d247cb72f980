import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { watch, type ChokidarOptions } from 'chokidar';
import type { CallContext } from '#shared/ipc/contract';
import { isSkippedFolder, mayBeDocument } from './document-folder';

/** Each folder uses one of the system's limited watches, and the user may open their whole home folder. */
const MAX_FOLDERS = 2000;

function inFolder(root: string): ChokidarOptions {
  const folders = new Set([root]);
  const admits = (path: string): boolean =>
    folders.has(path) ||
    (!isSkippedFolder(basename(path)) && folders.size < MAX_FOLDERS && folders.add(path).has(path));
  return {
    followSymlinks: false,
    ignored: (path, stats) =>
      stats !== undefined && !(stats.isDirectory() ? admits(path) : mayBeDocument(basename(path))),
  };
}

/** Watches the file's folder, since many programs save by replacing the file with a new one. */
const onlyFile = (file: string): ChokidarOptions => ({
  depth: 0,
  ignored: (path) => path !== file && path !== dirname(file),
});

/** Reports changes to a file, or to the possible documents of a folder, until the signal aborts. */
export async function watchPath(path: string, { signal, report }: CallContext<string>): Promise<void> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
  const watcher = watch(isFolder ? path : dirname(path), {
    ...(isFolder ? inFolder(path) : onlyFile(path)),
    ignoreInitial: true,
    ignorePermissionErrors: true,
    // A file that is written in several steps would otherwise be read half done.
    awaitWriteFinish: { stabilityThreshold: 100, pollInterval: 50 },
  });
  watcher.on('ready', () => report(path));
  watcher.on('all', (_event, changed) => report(changed));
  // Errors can be ignored: files are also checked whenever the window gets the focus, and before saving.
  watcher.on('error', () => undefined);
  if (!signal.aborted) await once(signal, 'abort');
  await watcher.close();
}
