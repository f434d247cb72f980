import type { Source } from '#shared/text/source';
import { useKnownTypes } from '../catalog/known-types';
import { fileOf, type OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { ask } from './ask';
import type { Setting } from './worker-calls';

type Surroundings = Omit<Setting, 'types'>;

const NO_TYPES: Setting['types'] = [];

/** What a document is analysed with besides the types: the files that it includes, its parameters' values, and so on. */
export const surroundings = storePerDocument<Surroundings>();

export function changeSurroundings(id: string, change: Surroundings): void {
  surroundings.set(id, { ...surroundings.get(id), ...change });
}

export const settingOf = (id: string): Setting => ({
  ...surroundings.get(id),
  types: useKnownTypes.getState().types ?? NO_TYPES,
});

/** The parts are compared by identity. One that has gone is there as `undefined`. */
export function differences(before: Setting, after: Setting): Partial<Setting> | undefined {
  const names = Object.keys({ ...before, ...after }) as (keyof Setting)[];
  const changed = names.filter((name) => before[name] !== after[name]);
  return changed.length > 0 ? Object.fromEntries(changed.map((name) => [name, after[name]])) : undefined;
}

let inWorker: Setting = { types: NO_TYPES };

/** Readies the worker for a question about the document, and gives what to ask with. Ask at once. */
export function presented(document: OpenDocument): Source {
  const setting = settingOf(document.id);
  const change = differences(inWorker, setting);
  inWorker = setting;
  if (change) void ask('changeSetting', change);
  return { file: fileOf(document), text: document.text };
}
