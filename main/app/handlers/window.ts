import { app, clipboard } from 'electron';
import type { Handlers } from '#shared/ipc/contract';
import type { windowCalls } from '#shared/ipc/window';
import { describeMachine } from '../machine';
import type { Services } from '../services';

export function windowHandlers(services: Services): Handlers<typeof windowCalls> {
  const { window, page, preferences, documents, startPaths } = services;
  return {
    async start() {
      const [machine, opened] = await Promise.all([describeMachine(), documents.openAll(startPaths)]);
      page.release();
      const { current, notices } = preferences;
      return { version: app.getVersion(), machine, opened, preferences: current, notices };
    },
    setUnsaved({ names }) {
      page.unsaved = names;
      window.setDocumentEdited(names.length > 0);
    },
    closeWindow: () => window.close(),
    copyText: ({ text }) => clipboard.writeText(text),
  };
}
