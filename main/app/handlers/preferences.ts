import { dialog } from 'electron';
import type { Handlers } from '#shared/ipc/contract';
import type { preferenceCalls } from '#shared/ipc/preferences';
import type { Services } from '../services';

export const preferenceHandlers = ({ window, preferences }: Services): Handlers<typeof preferenceCalls> => ({
  setPreferences({ panes, ...changed }) {
    const { theme, timeoutSeconds, powerShellAdapter } = { ...preferences.current, ...changed };
    return preferences.update({
      theme,
      timeoutSeconds,
      powerShellAdapter,
      panes: { ...preferences.current.panes, ...panes },
    });
  },
  forgetRecent: ({ path }) => preferences.forgetRecent(path),
  async addSearchFolder() {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: 'Add a folder of resources',
      properties: ['openDirectory'],
    });
    if (filePaths.length === 0) return false;
    await preferences.update({ searchFolders: [...new Set([...preferences.current.searchFolders, ...filePaths])] });
    return true;
  },
  removeSearchFolder: ({ path }) =>
    preferences.update({ searchFolders: preferences.current.searchFolders.filter((folder) => folder !== path) }),
});
