import { catalogCalls } from './ipc/catalog';
import type { Client, Handlers } from './ipc/contract';
import { documentCalls, type DocumentEvents } from './ipc/documents';
import { exportCalls } from './ipc/export';
import { fleetCalls, fleetFileCalls } from './ipc/fleet';
import { historyCalls, reportCalls } from './ipc/history';
import { preferenceCalls, type PreferenceEvents } from './ipc/preferences';
import { runCalls } from './ipc/runs';
import { scopeFileCalls, scopeReadingCalls } from './ipc/scopes';
import { secretCalls } from './ipc/secrets';
import { notificationCalls, watchCalls } from './ipc/watch';
import { windowCalls, type WindowEvents } from './ipc/window';
import { workspaceCalls } from './ipc/workspace';

// The IPC contract between the renderer and the rest of the app. To add a group of calls, add a file in ipc/, a line
// here, and a line in main/app/handlers/all.ts or main/app/engine/handlers/all.ts.

/** Handled in the main process, which owns the dialogs and the user's files. */
const appCalls = {
  ...windowCalls,
  ...documentCalls,
  ...fleetFileCalls,
  ...workspaceCalls,
  ...preferenceCalls,
  ...scopeFileCalls,
  ...reportCalls,
  ...notificationCalls,
};

/** Validated by the main process and handled in the engine's process, so that long work does not block the app. */
export const engineCalls = {
  ...catalogCalls,
  ...exportCalls,
  ...fleetCalls,
  ...historyCalls,
  ...runCalls,
  ...scopeReadingCalls,
  ...secretCalls,
  ...watchCalls,
};

export const calls = { ...appCalls, ...engineCalls };

/** Events that the main process pushes to the renderer. */
export type Events = WindowEvents & DocumentEvents & PreferenceEvents;

export type Api = Client<typeof calls>;
export type AppHandlers = Handlers<typeof appCalls>;
