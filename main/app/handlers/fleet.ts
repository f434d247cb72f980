import { dialog } from 'electron';
import type { Handlers } from '#shared/ipc/contract';
import type { fleetFileCalls } from '#shared/ipc/fleet';
import type { Services } from '../services';

const TITLES = { inventory: 'Choose an Ansible inventory', nodeRuntime: 'Choose a Node.js binary for the nodes' };

export const fleetFileHandlers = ({ window, documents }: Services): Handlers<typeof fleetFileCalls> => ({
  async chooseFleetFile(kind) {
    const { filePaths } = await dialog.showOpenDialog(window, { title: TITLES[kind], properties: ['openFile'] });
    const [path] = filePaths;
    if (path !== undefined) documents.opened.addFile(path);
    return path;
  },
});
