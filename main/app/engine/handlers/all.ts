import type { engineCalls } from '#shared/ipc';
import type { EngineHandlers } from '../session';
import { catalogHandlers } from './catalog';
import { runHandlers } from './runs';

export const engineHandlers: EngineHandlers<typeof engineCalls> = { ...catalogHandlers, ...runHandlers };
