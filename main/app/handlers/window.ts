import { app, clipboard } from 'electron';
import type { Handlers } from '#shared/ipc/contract';
import type { windowCalls } from '#shared/ipc/window';
import { describeMachine } from '../machine';
import type { Services } from '../services';
import { recover } from './workspace';

export function windowHandlers(services: Services): Handlers<typeof windowCalls> {
  const { window, page, preferences, documents, drafts, startPaths } = services;
  return {
    async start() {
      const [machine, opened] = await Promise.all([describeMachine(), documents.openAll(startPaths)]);
      const kept = await drafts.read();
      const recovered = await Promise.all(kept.drafts.map((draft) => recover(draft, services)));
      page.release();
      const notices = [...preferences.notices, ...kept.notices];
      return { version: app.getVersion(), machine, opened, recovered, preferences: preferences.current, notices };
    },
    setUnsaved({ names }) {
      page.unsaved = names;
      window.setDocumentEdited(names.length > 0);
    },
    closeWindow: () => window.close(),
    copyText: ({ text }) => clipboard.writeText(text),
  };
}
