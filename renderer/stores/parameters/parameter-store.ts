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
import { NO_CHOICE, resolveChoice, type Choice } from './choice';

export const choices = storePerDocument<Choice>();
export const scopeSets = storePerDocument<ScopeSet>();

const NONE: Declarations = new Map();

export const choiceOf = (id: string): Choice => choices.get(id) ?? NO_CHOICE;
export const declaredIn = (id: string): Declarations => analyses.get(id)?.parameters ?? NONE;

export function choose(id: string, change: Partial<Choice>): void {
  choices.set(id, { ...choiceOf(id), ...change });
}

/** Without a value, the override is dropped. */
export function override(id: string, name: string, value: Value | undefined): void {
  const kind = isSecureType(declaredIn(id).get(name)?.type) ? 'secure' : 'overrides';
  const values = choiceOf(id)[kind];
  choose(id, { [kind]: value === undefined ? without(values, name) : withEntry(values, name, value) });
}

const fingerprintOf = (scopes: ScopeSet | undefined): string =>
  JSON.stringify([scopes], (_key, part: unknown) => {
    if (typeof part === 'bigint') return { integer: String(part) };
    return part instanceof Map ? { entries: [...part] } : part;
  });

/** Reads the files anew. The engine answers in any order, so each reading waits for the one before. */
let lastReading: Promise<unknown> = Promise.resolve();

export function reloadScopes(id: string): Promise<void> {
  const reading = lastReading.then(async () => {
    const document = documentById(id);
    if (!document) return;
    const read = await api.loadScopes({ path: document.path, text: document.text, parametersFile: choiceOf(id).file });
    // Views work out much from a set, and would flicker for one that is the same.
    if (fingerprintOf(read) !== fingerprintOf(scopeSets.get(id))) scopeSets.set(id, read);
  });
  lastReading = reading.catch(() => undefined);
  return reading;
}

export interface DocumentValues {
  readonly declared: Declarations;
  readonly choice: Choice;
  readonly scopes: ScopeSet | undefined;
  readonly resolution: Resolution;
}

export function useDocumentValues(id: string): DocumentValues {
  const declared = analyses.use(id)?.parameters ?? NONE;
  const choice = choices.use(id) ?? NO_CHOICE;
  const scopes = scopeSets.use(id);
  return useMemo(
    () => ({ declared, choice, scopes, resolution: resolveChoice(choice, declared, scopes) }),
    [declared, choice, scopes],
  );
}
