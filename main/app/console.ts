import { join } from 'node:path';
import { nativeTheme } from 'electron';
import type { Preferences } from '#shared/ipc/preferences';
import { asFailure } from '#shared/problem/failure';
import { Documents } from '../workspace/files/documents';
import type { DraftStore } from './draft-store';
import { EngineProcess } from './engine/engine-process';
import { appHandlers } from './handlers/all';
import { INSTALLATION } from './installation';
import { Dispatcher } from './ipc/dispatcher';
import type { PreferenceStore } from './preference-store';
import type { Services } from './services';
import { guardClosing } from './window/closing';
import { createWindow, placementOf } from './window/create-window';
import { setMenu } from './window/menu';
import { Page } from './window/page';
import { recoverFromCrashes } from './window/recovery';

export interface OpenConsole {
  /** Brings the window to the front and opens the paths, such as those from a file manager. */
  readonly show: (paths: readonly string[]) => void;
}

function createServices(preferences: PreferenceStore, drafts: DraftStore, startPaths: readonly string[]): Services {
  const window = createWindow(preferences.current.window);
  const page = new Page(window.webContents);
  const documents = new Documents(INSTALLATION.examples, (recent) => {
    preferences.addRecent(recent).catch((error: unknown) => {
      for (const problem of asFailure(error).diagnostics) page.sendEvent('notice', problem);
    });
  });
  return { window, page, preferences, documents, drafts, startPaths };
}

function openPaths({ page, documents }: Services, paths: readonly string[]): void {
  if (paths.length > 0) void documents.openAll(paths).then((opened) => page.sendEvent('opened', opened));
}

function followPreferences(services: Services): void {
  const { page, preferences } = services;
  const showMenu = ({ recents }: Preferences): void =>
    setMenu(recents, { run: (id) => page.sendEvent('command', id), open: (path) => openPaths(services, [path]) });
  showMenu(preferences.current);
  preferences.onChange((now, before) => {
    if (now.theme !== before.theme) nativeTheme.themeSource = now.theme;
    if (now.recents !== before.recents) showMenu(now);
    page.sendEvent('preferences', now);
  });
}

/** Opens the app's one window, and connects it to the user's files and to the engine. */
export function openConsole(
  preferences: PreferenceStore,
  drafts: DraftStore,
  startPaths: readonly string[],
): OpenConsole {
  // The window takes its first colour from the theme.
  nativeTheme.themeSource = preferences.current.theme;
  const services = createServices(preferences, drafts, startPaths);
  const { window, page, documents } = services;
  const engine = new EngineProcess(INSTALLATION.engine, () => ({
    programFolder: INSTALLATION.program,
    extraSearchFolders: [...preferences.current.searchFolders, join(INSTALLATION.examples, 'resources')],
    timeoutSeconds: preferences.current.timeoutSeconds,
    powerShellAdapter: preferences.current.powerShellAdapter,
  }));
  const dispatcher = new Dispatcher(appHandlers(services), engine.call, documents.opened);
  const isChangingMachine = (): boolean => dispatcher.isChangingMachine;
  // If the page is not running, the user was not asked about unsaved edits, so keep them for the next start.
  const closeDrafts = () => (page.isReady ? drafts.close() : undefined);
  const shutdown = () =>
    Promise.allSettled([preferences.update({ window: placementOf(window) }), closeDrafts(), engine.stop()]);

  followPreferences(services);
  guardClosing({ window, page, isChangingMachine, shutdown });
  recoverFromCrashes(window, page, isChangingMachine);
  page.on('dropped', (paths) => openPaths(services, paths));
  page.open(dispatcher.handleCall);

  return {
    show(paths) {
      if (window.isDestroyed()) return;
      if (window.isMinimized()) window.restore();
      window.focus();
      openPaths(services, paths);
    },
  };
}
