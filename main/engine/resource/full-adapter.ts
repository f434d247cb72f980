import { toMap } from '#shared/value/plain';
import { EMPTY_MAP, isList, isMap, valueAt, withEntry, type Value, type ValueMap } from '#shared/value/value';
import type { Binding } from './binding';
import { ENGINE_KEY } from './given-metadata';
import { badOutput, type OperationName } from './transport';

// A full adapter takes {resources: [{name, type, properties}]} and prints {result: [{name, type, properties}]}.

/** The input of such an adapter, with the `metadata` that tells it that a document is being run. */
export function withAdapterMetadata({ manifest }: Binding, input: ValueMap, own = EMPTY_MAP): ValueMap {
  if (manifest.adapter?.inputKind !== 'full') return input;
  return withEntry(input, 'metadata', withEntry(own, ENGINE_KEY, toMap({ context: 'configuration' })));
}

/** The adapter's input for one instance of an adapted type. */
export function asInstanceList(binding: Binding, properties: Value | undefined): ValueMap {
  const { type } = binding.entry;
  return withAdapterMetadata(binding, toMap({ resources: [{ name: type, type, properties }] }));
}

export function onlyState(type: string, operation: OperationName, printed: Value): Value {
  const state = valueAt(printed, ['result', 0, 'properties']);
  if (!isMap(state)) throw badOutput(type, operation, 'has no object at result[0].properties.');
  return state;
}

export function exportedStates(type: string, line: Value): readonly Value[] {
  const states = valueAt(line, ['result']);
  if (!isList(states)) throw badOutput(type, 'export', "has a line with no 'result' array.");
  return states;
}

/** DSC gives the adapter's state before a set in the shape of its input. */
export const inInputShape = (state: Value): Value =>
  isMap(state) ? new Map([...state].map(([key, value]) => [key === 'result' ? 'resources' : key, value])) : state;
