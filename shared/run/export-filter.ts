import { matchesWildcard } from '../manifest/type-name';
import { isList, isMap, mapEntries, unwrapSecret, without, type Value, type ValueMap } from '../value/value';
import { sameScalar } from './diff';

/** An array of objects in a filter selects among the items of an array, and so never rules an instance out. */
const isSelector = (value: Value | undefined): boolean =>
  isList(value) && value.length > 0 && value.every((item) => isMap(unwrapSecret(item)));

function matches(filter: Value, candidate: Value | undefined): boolean {
  if (candidate === undefined) return false;
  const [wanted, actual] = [unwrapSecret(filter), unwrapSecret(candidate)];
  if (typeof wanted === 'string') {
    return typeof actual === 'string' && matchesWildcard(actual, wanted);
  }
  if (isMap(wanted)) return isMap(actual) && [...wanted].every(([name, value]) => matches(value, actual.get(name)));
  if (!isList(wanted)) return sameScalar(wanted, actual);
  return isList(actual) && (isSelector(wanted) || wanted.every((item) => actual.some((other) => matches(item, other))));
}

function trimmed(state: ValueMap, filters: readonly ValueMap[]): ValueMap {
  return mapEntries(state, (value, name) => {
    const selectors = filters
      .map((filter) => filter.get(name))
      .filter(isSelector)
      .flatMap((items) => items ?? []);
    if (!isList(value) || selectors.length === 0) return value;
    return value.filter((item) => selectors.some((selector) => matches(selector, item)));
  });
}

/** The states that any one filter matches, with their arrays trimmed to what those filters select. */
export function filterStates(states: readonly Value[], filters: readonly ValueMap[]): readonly Value[] {
  if (filters.length === 0) return states;
  const conditions = filters.map((filter) => without(filter, '_metadata'));
  return states.flatMap((state) => {
    const matched = conditions.filter((filter) => matches(filter, state));
    return matched.length > 0 && isMap(state) ? [trimmed(state, matched)] : [];
  });
}
