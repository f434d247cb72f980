import type { Preferences } from '#shared/ipc/preferences';
import { create } from 'zustand';
import { runInBackground } from '../../ui/components/Toasts';
import { api } from '../ipc';

type Panes = Preferences['panes'];

/** The size and collapsed state of each split pane, by id. */
export const usePanes = create<Panes>(() => ({}));

export function updatePane(id: string, change: Panes[string]): void {
  const panes = { [id]: { ...usePanes.getState()[id], ...change } };
  usePanes.setState(panes);
  runInBackground('The layout could not be remembered', () => api.setPreferences({ panes }));
}

export function togglePane(id: string): void {
  updatePane(id, { collapsed: !usePanes.getState()[id]?.collapsed });
}
