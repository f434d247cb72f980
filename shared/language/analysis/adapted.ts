import { instancesUnder } from '../../document/adapted';
import type { Instance } from '../../document/document';
import { isTypeName } from '../../manifest/type-name';
import type { KnownType } from './known-type';
import type { TypeIndex } from './type-index';
import type { AnalyzedInstance } from './unit';

/** Some resources have plain data under `resources`, so for a type that is not installed, guess from the items. */
export const isAdapter = (instance: Instance, known: KnownType | undefined): boolean =>
  known ? known.entry.kind === 'adapter' : instancesUnder(instance).some(({ type }) => isTypeName(type));

/** The instances nested under an adapter. They have no loops or conditions, so they are not expanded. */
export const adaptedInstances = (adapter: Instance, types: TypeIndex): AnalyzedInstance[] =>
  instancesUnder(adapter).map((instance) => ({
    instance,
    known: types.choose(instance),
    expansion: [],
    running: [],
    adapted: [],
  }));
