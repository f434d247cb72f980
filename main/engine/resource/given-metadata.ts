import { failure } from '#shared/problem/failure';
import type { Log } from '#shared/run/log';
import { describeKind, EMPTY_MAP, isMap, without, type ValueMap } from '#shared/value/value';

/** The engine's own key in metadata. Resources may not use names that start with it. */
export const ENGINE_KEY = 'Microsoft.DSC';

/** The `_metadata` of a state, without the names that are the engine's. */
export function metadataIn(state: ValueMap, type: string, log: Log): ValueMap {
  const given = state.get('_metadata');
  if (given === undefined) return EMPTY_MAP;
  if (!isMap(given)) {
    throw failure('failed', `${type}: its '_metadata' is ${describeKind(given)}, not an object.`, {
      code: 'bad-output',
    });
  }
  const reserved = [...given.keys()].filter((key) => key.startsWith(ENGINE_KEY));
  for (const key of reserved)
    log('warn', `${type} gave '${key}' in its _metadata. That name is the engine's, so it is dropped.`);
  return without(given, ...reserved);
}
