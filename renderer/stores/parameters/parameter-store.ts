import { isSecureType } from '#shared/expression/parameter-type';
import type { ScopeSet } from '#shared/ipc/scopes';
import type { Declarations } from '#shared/scopes/declarations';
import type { Resolution } from '#shared/scopes/merge';
import { withEntry, without, type Value } from '#shared/value/value';
import { useMemo } from 'react';
import { analyses } from '../analysis/analysis-store';
import { documentById } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { api } from '../ipc';
import { NO_INPUTS, resolveInputs, type ParameterInputs } from './parameter-inputs';

export const parameterInputs = storePerDocument<ParameterInputs>();
export const scopeSets = storePerDocument<ScopeSet>();

const NONE: Declarations = new Map();

export const inputsOf = (id: string): ParameterInputs => parameterInputs.get(id) ?? NO_INPUTS;
export const declaredIn = (id: string): Declarations => analyses.get(id)?.parameters ?? NONE;

export function updateInputs(id: string, change: Partial<ParameterInputs>): void {
  parameterInputs.set(id, { ...inputsOf(id), ...change });
}

/** Without a value, the override is dropped. */
export function override(id: string, name: string, value: Value | undefined): void {
  const kind = isSecureType(declaredIn(id).get(name)?.type) ? 'secure' : 'overrides';
  const values = inputsOf(id)[kind];
  updateInputs(id, { [kind]: value === undefined ? without(values, name) : withEntry(values, name, value) });
}

const fingerprintOf = (scopes: ScopeSet | undefined): string =>
  JSON.stringify([scopes], (_key, part: unknown) => {
    if (typeof part === 'bigint') return { integer: String(part) };
    return part instanceof Map ? { entries: [...part] } : part;
  });

/** Reloads run one at a time, as the engine may answer concurrent calls out of order. */
let reloadQueue: Promise<unknown> = Promise.resolve();

export function reloadScopes(id: string): Promise<void> {
  const reload = reloadQueue.then(async () => {
    const document = documentById(id);
    if (!document) return;
    const read = await api.loadScopes({ path: document.path, text: document.text, parametersFile: inputsOf(id).file });
    // Keep the old object if nothing changed, or views would recompute and flicker.
    if (fingerprintOf(read) !== fingerprintOf(scopeSets.get(id))) scopeSets.set(id, read);
  });
  reloadQueue = reload.catch(() => undefined);
  return reload;
}

export interface DocumentValues {
  readonly declared: Declarations;
  readonly inputs: ParameterInputs;
  readonly scopes: ScopeSet | undefined;
  readonly resolution: Resolution;
}

export function useDocumentValues(id: string): DocumentValues {
  const declared = analyses.use(id)?.parameters ?? NONE;
  const inputs = parameterInputs.use(id) ?? NO_INPUTS;
  const scopes = scopeSets.use(id);
  return useMemo(
    () => ({ declared, inputs, scopes, resolution: resolveInputs(inputs, declared, scopes) }),
    [declared, inputs, scopes],
  );
}
