import { useEffect } from 'react';
import { attempt } from '../../ui/components/Toasts';
import type { OpenDocument } from '../documents/document-store';
import { SETTLING_MS } from '../documents/watch-path';
import { api } from '../ipc';
import { choices, reloadScopes, scopeSets } from './parameter-store';

/** For a view that shows the values of a document: while it is there, it follows their files on disk. */
export function useFreshValues({ id, path }: OpenDocument): void {
  const [workspaceFile, file] = [scopeSets.use(id)?.workspaceFile, choices.use(id)?.file];
  useEffect(() => {
    const controller = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onProgress = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => attempt('The parameter files could not be read', () => reloadScopes(id)), SETTLING_MS);
    };
    const task = { signal: controller.signal, onProgress };
    // What cannot be watched is still read whenever the window gets the focus, and before a run.
    void Promise.allSettled([
      path && workspaceFile && api.watchScopes({ path }, task),
      file && api.watchPath({ path: file }, task),
    ]);
    return () => controller.abort();
  }, [id, path, workspaceFile, file]);
}
