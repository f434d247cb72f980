import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import type { ResourceEntry } from '#shared/manifest/entry';
import { isoDuration } from '#shared/run/duration';
import { toMap } from '#shared/value/plain';
import { REDACTED } from '#shared/value/secret';
import {
  describeKind,
  EMPTY_MAP,
  isMap,
  isSecret,
  mapLeaves,
  without,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import type { Context } from '../context';
import { ENGINE_KEY, metadataIn } from './given-metadata';
import { badOutput } from './transport';

/** Keeps text such as `[main]` from being read as an expression when the document is run. */
const escaped = (value: Value): Value =>
  mapLeaves(value, (leaf) =>
    typeof leaf === 'string' && leaf.startsWith('[') && leaf.endsWith(']') ? `[${leaf}` : leaf,
  );

/** A text that is redacted in part would be applied as it stands. The bare placeholder is refused. */
const redactWhole = (value: Value): Value => mapLeaves(value, (leaf) => (isSecret(leaf) ? REDACTED : leaf));

function metadataOf(type: string, state: ValueMap, context: Context): ValueMap {
  const securityContext = state.get('_securityContext') ?? null;
  const engine = securityContext === null ? EMPTY_MAP : toMap({ [ENGINE_KEY]: { securityContext } });
  return new Map([...engine, ...metadataIn(state, type, context.log)]);
}

/** Turns the states that a resource exported into document instances, with secrets redacted. */
export function exportedInstances(
  { type, kind }: ResourceEntry,
  states: readonly Value[],
  seconds: number,
  context: Context,
): ValueMap[] {
  return states.map(redactWhole).map((state, position) => {
    if (!isMap(state))
      throw badOutput(type, 'export', `has an instance that is ${describeKind(state)}, not an object.`);
    if (kind === 'exporter') return state;
    const name = state.has('_name') ? state.get('_name') : `${type.slice(type.indexOf('/') + 1)}-${position}`;
    if (typeof name !== 'string') throw badOutput(type, 'export', "has a '_name' that is not a string.");
    const metadata = metadataOf(type, state, context);
    return toMap({
      type,
      name: escaped(name),
      executionInformation: { duration: isoDuration(seconds) },
      properties: escaped(without(state, '_name', '_securityContext', '_metadata')),
      metadata: metadata.size > 0 ? metadata : undefined,
    });
  });
}

/** @param extraKeys Top-level keys to put before `resources`, such as `metadata`. */
export const exportDocument = (instances: readonly ValueMap[], extraKeys = EMPTY_MAP): ValueMap =>
  new Map<string, Value>([
    ['$schema', DOCUMENT_SCHEMA_URI],
    ['contentVersion', '1.0.0'],
    ...extraKeys,
    ['resources', instances],
  ]);
