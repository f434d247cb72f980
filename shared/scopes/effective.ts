import { bindDocument } from '../document/bind';
import type { Document } from '../document/document';
import { valuesOf } from '../document/parameter-source';
import { isSecureType } from '../expression/parameter-type';
import type { ValueMap } from '../value/value';
import { markSecureAsSecret } from './declarations';
import { leafPaths, type Resolution, type ValueSource } from './merge';

/** The layer name in `sources` for a parameter's `defaultValue`. */
const DOCUMENT_SOURCE = 'document';

export interface EffectiveValues {
  /** In document order. Secure values are `Secret`s. A default that needs a machine to evaluate is left out. */
  readonly values: ValueMap;
  /** Does not reveal the keys of a secure object. */
  readonly sources: readonly ValueSource[];
}

/** Completes merged values with the document's defaults. It reads nothing from the machine. */
export async function effectiveValues(
  document: Document,
  { parameters, sources }: Resolution,
): Promise<EffectiveValues> {
  const bound = (await bindDocument(document, parameters)).parameters;
  const known = new Map([...bound, ...valuesOf(markSecureAsSecret(parameters, document.parameters))]);
  const sourcesOf = (name: string): ValueSource[] => {
    const { type, defaultValue } = document.parameters.get(name) ?? {};
    const supplied = sources.filter(({ path }) => path[0] === name);
    if (supplied.length > 0) {
      return isSecureType(type) ? supplied.slice(-1).map(({ layer }) => ({ path: [name], layer })) : supplied;
    }
    if (defaultValue === undefined) return [];
    return leafPaths(known.get(name) ?? null, [name]).map((path) => ({ path, layer: DOCUMENT_SOURCE }));
  };
  const names = [...document.parameters.keys()];
  return {
    values: new Map(names.filter((name) => known.has(name)).map((name) => [name, known.get(name) ?? null])),
    sources: names.flatMap(sourcesOf),
  };
}
