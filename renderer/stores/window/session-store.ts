import { preferencesModel, type Preferences } from '#shared/ipc/preferences';
import type { MachineInfo } from '#shared/ipc/window';
import { create } from 'zustand';

interface Session {
  readonly version: string;
  readonly machine: MachineInfo;
  readonly preferences: Preferences;
}

/** The app's version, the machine and the preferences, from the main process. Filled before the first render. */
export const useSession = create<Session>(() => ({
  version: '',
  machine: { host: '', user: '', home: '', elevated: false, platform: 'linux' },
  preferences: preferencesModel.parse({}),
}));

/** Abbreviates the home folder in a path to `~`. */
export function shortPath(path: string): string {
  const { home } = useSession.getState().machine;
  return path.startsWith(home) && /^(?:[\\/]|$)/.test(path.slice(home.length)) ? `~${path.slice(home.length)}` : path;
}
