import { retryIfStale } from '#platform/files/apply-effects';
import { hasWhatIfArg } from '#shared/manifest/capabilities';
import { failure } from '#shared/problem/failure';
import { describeObstacle } from '#shared/run/change';
import { EMPTY_MAP, withEntry, type Value, type ValueMap } from '#shared/value/value';
import type { BuiltIn, Host } from './built-in';
import { noOperation, type OperationName } from './define-built-in';

export interface ExecutableRequest {
  readonly operation: OperationName;
  readonly input?: ValueMap;
  readonly whatIf: boolean;
}

type StateAndDiff = readonly [state: Value, names: readonly string[]];

function linesFor(returns: 'state' | 'stateAndDiff' | undefined, lines: StateAndDiff): readonly Value[] {
  if (returns === undefined) return [];
  return returns === 'state' ? [lines[0]] : lines;
}

function set(builtIn: BuiltIn, input: ValueMap, whatIf: boolean, host: Host): Promise<StateAndDiff> {
  return retryIfStale(async () => {
    const change = await builtIn.plan(input, host);
    if (whatIf && change.obstacle) host.log('warn', describeObstacle(change.obstacle));
    if (whatIf || change.action === 'none') return [change.after, change.differing];
    const { state, changed } = await builtIn.apply(change, input, host);
    return [state, changed];
  });
}

/** Answers Microsoft's resource protocol for a built-in type. Gives the values to print, one for each line. */
export async function invoke(builtIn: BuiltIn, invocation: ExecutableRequest, host: Host): Promise<readonly Value[]> {
  const { type, manifest } = builtIn;
  const { operation, input, whatIf } = invocation;
  if (!manifest[operation]) throw noOperation(type, operation);
  if (whatIf && !hasWhatIfArg(manifest[operation])) throw failure('failed', `${type} cannot preview a ${operation}.`);
  switch (operation) {
    case 'get':
      return [await builtIn.get(input, host)];
    case 'test': {
      const { state, differing } = await builtIn.test(input ?? EMPTY_MAP, host);
      return linesFor(manifest.test?.return, [state, differing]);
    }
    case 'set':
      return linesFor(manifest.set?.return, await set(builtIn, input ?? EMPTY_MAP, whatIf, host));
    case 'delete':
      await set(builtIn, withEntry(input ?? EMPTY_MAP, '_exist', false), false, host);
      return [];
    case 'export':
      return builtIn.export(input, host);
  }
}
