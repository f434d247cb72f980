import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { BRIDGE_NAME, CHANNELS, type Bridge } from '#shared/ipc/bridge';
import type { IpcEvent, Reply } from '#shared/ipc/messages';

const bridge: Bridge<File> = {
  send(request) {
    ipcRenderer.send(CHANNELS.messages, request);
  },
  listen(listener) {
    ipcRenderer.on(CHANNELS.messages, (_event, message: Reply | IpcEvent) => {
      listener(message);
    });
  },
  openDropped(files) {
    // A File object created by the page has an empty path, so only real dropped files get through.
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter((path) => path !== '');
    ipcRenderer.send(CHANNELS.dropped, paths);
  },
};

contextBridge.exposeInMainWorld(BRIDGE_NAME, bridge);
