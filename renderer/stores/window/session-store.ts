import { preferencesModel, type Preferences } from '#shared/ipc/preferences';
import type { Machine } from '#shared/ipc/window';
import { create } from 'zustand';

interface Session {
  readonly version: string;
  readonly machine: Machine;
  readonly preferences: Preferences;
}

/** What the main process says of the app and the machine. It is filled before the first render. */
export const useSession = create<Session>(() => ({
  version: '',
  machine: { host: '', user: '', home: '', elevated: false, platform: 'linux' },
  preferences: preferencesModel.parse({}),
}));

/** A path as its owner would write it, with `~` for the home folder. */
export function shortPath(path: string): string {
  const { home } = useSession.getState().machine;
  return path.startsWith(home) && /^(?:[\\/]|$)/.test(path.slice(home.length)) ? `~${path.slice(home.length)}` : path;
}
