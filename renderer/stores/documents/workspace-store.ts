import type { DocumentFolder } from '#shared/ipc/documents';
import { create } from 'zustand';
import { api } from '../ipc';

/** The folder whose documents the sidebar lists. */
export const useWorkspace = create<{ readonly folder?: DocumentFolder }>(() => ({}));

export async function refreshWorkspace(): Promise<void> {
  const path = useWorkspace.getState().folder?.path;
  if (path === undefined) return;
  const folder = await api.listFolder({ path });
  if (useWorkspace.getState().folder?.path === path) useWorkspace.setState({ folder });
}

export function closeWorkspace(): void {
  useWorkspace.setState({ folder: undefined });
}
