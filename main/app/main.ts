import { join } from 'node:path';
import { app, dialog } from 'electron';
import { z } from 'zod';
import { storageFolders, type StorageFolders } from '#platform/folders';
import { messageOf } from '#shared/problem/failure';
import { openConsole, type OpenConsole } from './console';
import { DraftStore } from './draft-store';
import { INSTALLATION } from './installation';
import { pathsToOpen } from './launch-arguments';
import { PreferenceStore } from './preference-store';
import { removeOwnSecretsFromEnvironment } from './start-environment';
import { registerPageScheme, servePage } from './window/page-protocol';
import { restrictPages } from './window/restrictions';

/** What a second instance of the app sends to the first before it quits. */
const secondInstanceModel = z.object({ paths: z.array(z.string()) }).catch({ paths: [] });

async function openWhenReady(storage: StorageFolders, paths: readonly string[]): Promise<OpenConsole> {
  const [preferences] = await Promise.all([PreferenceStore.load(storage), app.whenReady()]);
  servePage(INSTALLATION.renderer);
  return openConsole(preferences, new DraftStore(storage), paths);
}

function start(storage: StorageFolders, paths: readonly string[]): void {
  removeOwnSecretsFromEnvironment();
  registerPageScheme();
  restrictPages();
  const opening = openWhenReady(storage, paths).catch((error: unknown) => {
    dialog.showErrorBox('DSC Console could not start', messageOf(error));
    app.exit(1);
  });
  const show = (more: readonly string[]): void => void opening.then((opened) => opened?.show(more));

  app.on('second-instance', (_event, _argv, _cwd, data) => show(secondInstanceModel.parse(data).paths));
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
