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

// The one contract between the renderer and the rest of the app. A new subject is a file in ipc/, a line here, and a
// line beside its handlers, in main/app/handlers/all.ts or main/app/engine/handlers/all.ts.

/** Answered by the main process, which has the dialogs and the user's files. */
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

/** Checked by the main process and answered in the engine's process, where long work stalls nothing. */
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

/** What the main process tells the renderer without being asked. */
export type Events = WindowEvents & DocumentEvents & PreferenceEvents;

export type Api = Client<typeof calls>;
export type AppHandlers = Handlers<typeof appCalls>;
