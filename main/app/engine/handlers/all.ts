import type { engineCalls } from '#shared/ipc';
import type { EngineHandlers } from '../session';
import { catalogHandlers } from './catalog';
import { exportHandlers } from './export';
import { fleetHandlers } from './fleet';
import { historyHandlers } from './history';
import { runHandlers } from './runs';
import { scopeReadingHandlers } from './scopes';
import { secretHandlers } from './secrets';
import { watchHandlers } from './watch';

export const engineHandlers: EngineHandlers<typeof engineCalls> = {
  ...catalogHandlers,
  ...exportHandlers,
  ...fleetHandlers,
  ...historyHandlers,
  ...runHandlers,
  ...scopeReadingHandlers,
  ...secretHandlers,
  ...watchHandlers,
};
