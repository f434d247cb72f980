import { analyze } from '#shared/analysis/analyze';
import type { KnownType } from '#shared/analysis/known-type';
import type { Source } from '#shared/text/source';

/** Kept here, so that a keystroke sends the text and not every schema. */
let types: readonly KnownType[] = [];

/** What the analysis worker answers. A new call is one more entry. */
export const workerCalls = {
  setTypes(known: readonly KnownType[]): void {
    types = known;
  },
  analyze: (source: Source) => analyze({ source, types }),
};

export type WorkerCalls = typeof workerCalls;
