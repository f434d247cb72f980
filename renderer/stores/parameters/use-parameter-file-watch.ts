import { useEffect } from 'react';
import { runInBackground } from '../../ui/components/Toasts';
import type { OpenDocument } from '../documents/document-store';
import { WATCH_DEBOUNCE_MS } from '../documents/watch-path';
import { api } from '../ipc';
import { parameterInputs, reloadScopes, scopeSets } from './parameter-store';

/** Reloads the document's parameter files when they change on disk, for as long as the component is mounted. */
export function useParameterFileWatch({ id, path }: OpenDocument): void {
  const [workspaceFile, file] = [scopeSets.use(id)?.workspaceFile, parameterInputs.use(id)?.file];
  useEffect(() => {
    const controller = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onProgress = (): void => {
      clearTimeout(timer);
      timer = setTimeout(
        () => runInBackground('The parameter files could not be read', () => reloadScopes(id)),
        WATCH_DEBOUNCE_MS,
      );
    };
    const task = { signal: controller.signal, onProgress };
    // Failures are ignored: the files are also reloaded when the window gets the focus, and before a run.
    void Promise.allSettled([
      path && workspaceFile && api.watchScopes({ path }, task),
      file && api.watchPath({ path: file }, task),
    ]);
    return () => controller.abort();
  }, [id, path, workspaceFile, file]);
}
