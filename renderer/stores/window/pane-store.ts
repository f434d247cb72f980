import type { Preferences } from '#shared/ipc/preferences';
import { create } from 'zustand';
import { attempt } from '../../ui/components/Toasts';
import { api } from '../ipc';

type Panes = Preferences['panes'];

/** How the user left each split, by its id. */
export const usePanes = create<Panes>(() => ({}));

export function updatePane(id: string, change: Panes[string]): void {
  const panes = { [id]: { ...usePanes.getState()[id], ...change } };
  usePanes.setState(panes);
  attempt('The layout could not be remembered', () => api.setPreferences({ panes }));
}

export function togglePane(id: string): void {
  updatePane(id, { collapsed: !usePanes.getState()[id]?.collapsed });
}
