import { api } from '../ipc';

/** Debounces file events, as a Git checkout changes many files in quick succession. */
export const WATCH_DEBOUNCE_MS = 150;

/**
 * Calls back with the changed paths at or below `path`, or with `path` itself if any may have changed. Returns a
 * function that stops watching.
 */
export function watchPath(path: string, onChange: (paths: readonly string[]) => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  // Network drives send no change events, so also check whenever the window regains the focus.
  window.addEventListener('focus', () => onChange([path]), { signal });
  api.watchPath({ path }, { signal, onProgress: onChange }).catch(() => onChange([path]));
  return () => controller.abort();
}
