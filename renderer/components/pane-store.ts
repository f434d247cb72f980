import { create } from 'zustand';
import { persist } from 'zustand/middleware';

interface PaneState {
  /** A CSS length, in the unit of the pane's default size. */
  readonly size?: string;
  readonly collapsed?: boolean;
}

/** How the user left each split, by its id. */
export const usePanes = create(persist<Partial<Record<string, PaneState>>>(() => ({}), { name: 'panes', version: 1 }));

export function updatePane(id: string, change: PaneState): void {
  usePanes.setState((panes) => ({ [id]: { ...panes[id], ...change } }));
}

export function togglePane(id: string): void {
  updatePane(id, { collapsed: !usePanes.getState()[id]?.collapsed });
}
