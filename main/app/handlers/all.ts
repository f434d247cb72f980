import type { AppHandlers } from '#shared/ipc';
import type { Services } from '../services';
import { documentHandlers } from './documents';
import { notificationHandlers } from './notifications';
import { fleetFileHandlers } from './fleet';
import { preferenceHandlers } from './preferences';
import { reportHandlers } from './reports';
import { scopeFileHandlers } from './scopes';
import { windowHandlers } from './window';
import { workspaceHandlers } from './workspace';

export const appHandlers = (services: Services): AppHandlers => ({
  ...windowHandlers(services),
  ...documentHandlers(services),
  ...workspaceHandlers(services),
  ...fleetFileHandlers(services),
  ...preferenceHandlers(services),
  ...reportHandlers(services),
  ...scopeFileHandlers(services),
  ...notificationHandlers(services),
});
