import type { scopeReadingCalls } from '#shared/ipc/scopes';
import { loadRulesForFile, loadScopeSet } from '../../../workspace/scopes/scope-set';
import type { EngineHandlers } from '../session';

export const scopeReadingHandlers: EngineHandlers<typeof scopeReadingCalls> = {
  loadScopes: ({ path, text, parametersFile }) =>
    loadScopeSet({ file: path ?? 'untitled', text }, path, parametersFile),
  loadLayerRules: ({ path }) => loadRulesForFile(path),
};
