import { join } from 'node:path';
import { app, dialog } from 'electron';
import { z } from 'zod';
import { storageFolders, type StorageFolders } from '#platform/folders';
import { messageOf } from '#shared/problem/failure';
import { openConsole, type OpenConsole } from './console';
import { DraftStore } from './drafts/draft-store';
import { INSTALLATION } from './installation';
import { pathsToOpen } from './launch-arguments';
import { PreferenceStore } from './preferences/preference-store';
import { withdrawOwnSecrets } from './start-environment';
import { confinePages } from './window/confinement';
import { registerPageScheme, servePage } from './window/page-protocol';

/** What a second start of the app hands to the first, before it quits. */
const handoverModel = z.object({ paths: z.array(z.string()) }).catch({ paths: [] });

async function whenReady(storage: StorageFolders, paths: readonly string[]): Promise<OpenConsole> {
  const [preferences] = await Promise.all([PreferenceStore.load(storage), app.whenReady()]);
  servePage(INSTALLATION.renderer);
  return openConsole(preferences, new DraftStore(storage), paths);
}

function start(storage: StorageFolders, paths: readonly string[]): void {
  withdrawOwnSecrets();
  registerPageScheme();
  confinePages();
  const opening = whenReady(storage, paths).catch((error: unknown) => {
    dialog.showErrorBox('DSC Console could not start', messageOf(error));
    app.exit(1);
  });
  const show = (more: readonly string[]): void => void opening.then((opened) => opened?.show(more));

  app.on('second-instance', (_event, _argv, _cwd, handover) => show(handoverModel.parse(handover).paths));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    show([path]);
  });
  app.on('window-all-closed', () => app.quit());
}

const storage = storageFolders(process.env);
const paths = pathsToOpen(process.argv, process.cwd(), process.defaultApp);

// The lock lives in this folder, so consoles with separate storage can run side by side.
app.setPath('userData', join(storage.state, 'chromium'));
if (app.requestSingleInstanceLock({ paths })) start(storage, paths);
else app.quit();
