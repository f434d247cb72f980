import type { scopeReadingCalls } from '#shared/ipc/scopes';
import { loadScopeSet, rulesForFile } from '../../../workspace/scopes/scope-set';
import type { EngineHandlers } from '../session';

export const scopeReadingHandlers: EngineHandlers<typeof scopeReadingCalls> = {
  loadScopes: ({ path, text, parametersFile }) =>
    loadScopeSet({ file: path ?? 'untitled', text }, path, parametersFile),
  loadLayerRules: ({ path }) => rulesForFile(path),
};
