import { toMap } from '#shared/value/plain';
import type { Value } from '#shared/value/value';
import type { GetResult, NestedResults, SetResult, TestResult } from '../resource/resource';

/** A resource's result with the keys, and in the order, that Microsoft's engine prints. It is not masked yet. */
export function printedResult(result: GetResult | TestResult | SetResult | NestedResults): Value {
  if ('results' in result) return result.results;
  if ('afterState' in result) {
    const { beforeState, afterState, changedProperties } = result;
    return toMap({ beforeState, afterState, changedProperties });
  }
  if (!('inDesiredState' in result)) return toMap({ actualState: result.actualState });
  const { desiredState, actualState, inDesiredState, differingProperties } = result;
  return toMap({ desiredState, actualState, inDesiredState, differingProperties });
}
