import { isList, isMap, valueAt, type Value } from '#shared/value/value';

const isInstanceResult = (item: Value): boolean =>
  isMap(item) && typeof item.get('name') === 'string' && typeof item.get('type') === 'string' && item.has('result');

/** Whether this is what a group prints in place of a state: `{name, type, result}` for each of its instances. */
export const isNestedResults = (printed: Value): printed is readonly Value[] =>
  isList(printed) && printed.every(isInstanceResult);

export const allInDesiredState = (results: readonly Value[]): boolean =>
  results.every((item) => {
    const result = valueAt(item, ['result']);
    return isList(result) ? allInDesiredState(result) : valueAt(result, ['inDesiredState']) === true;
  });
