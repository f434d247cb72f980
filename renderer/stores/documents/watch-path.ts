import { api } from '../ipc';

/** A checkout changes many files, one after the other. */
export const SETTLING_MS = 150;

/** Calls back with the paths that have changed at or below `path`, and with `path` when any might have. Gives its undo. */
export function watch(path: string, onChange: (paths: readonly string[]) => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  // Network drives report no changes, but what was done in another program was done before the user came back.
  window.addEventListener('focus', () => onChange([path]), { signal });
  api.watchPath({ path }, { signal, onProgress: onChange }).catch(() => onChange([path]));
  return () => controller.abort();
}
