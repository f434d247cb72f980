import { homedir, hostname } from 'node:os';
import { app, clipboard } from 'electron';
import { isElevated } from '#platform/elevation';
import { userName } from '#platform/user-name';
import type { Handlers } from '#shared/ipc/contract';
import type { MachineInfo, windowCalls } from '#shared/ipc/window';
import type { Services } from '../services';
import { recoverDraft } from './workspace';

const describeMachine = async (): Promise<MachineInfo> => ({
  host: hostname(),
  user: userName(process.env),
  home: homedir(),
  elevated: await isElevated({ env: process.env, cwd: homedir() }),
  platform: process.platform === 'win32' ? 'windows' : process.platform === 'darwin' ? 'macos' : 'linux',
});

export function windowHandlers(services: Services): Handlers<typeof windowCalls> {
  const { window, page, preferences, documents, drafts, startPaths } = services;
  return {
    async start() {
      const [machine, opened] = await Promise.all([describeMachine(), documents.openAll(startPaths)]);
      const kept = await drafts.read();
      const recovered = await Promise.all(kept.drafts.map((draft) => recoverDraft(draft, services)));
      page.markReady();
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
