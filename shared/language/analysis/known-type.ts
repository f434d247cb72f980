import type { ResourceEntry } from '../../manifest/entry';
import type { ValueMap } from '../../value/value';

/** An installed resource type, with the JSON Schema of its properties where that is known. */
export interface KnownType {
  readonly entry: ResourceEntry;
  readonly schema?: ValueMap;
}
