import { z } from 'zod';
import { failure } from '#shared/problem/failure';
import type { Log } from '#shared/state/log';
import { restartModel, type Restart } from '#shared/state/restart';
import { describeKind, EMPTY_MAP, isMap, mask, without, type Value, type ValueMap } from '#shared/value/value';

/** A state, apart from what it says to the engine. */
export interface Annotated {
  readonly state: Value;
  readonly metadata: ValueMap;
  readonly restarts: Restart[];
  /** The resource changed the machine's environment variables. */
  readonly refreshesEnvironment: boolean;
}

const restartsModel = z.array(restartModel);

function restartsIn(state: ValueMap, type: string, log: Log): Restart[] {
  const written = state.get('_restartRequired') ?? null;
  if (written === null) return [];
  const { data } = restartsModel.safeParse(mask(written));
  if (!data)
    log(
      'warn',
      `${type} gave a _restartRequired that is not an array of system, service or process entries. It is ignored.`,
    );
  return data ?? [];
}

function metadataIn(state: ValueMap, type: string, log: Log): ValueMap {
  const written = state.has('_metadata') ? (state.get('_metadata') ?? null) : EMPTY_MAP;
  if (!isMap(written))
    throw failure('failed', `${type} gave ${describeKind(written)} as its _metadata, which must be an object.`);
  const reserved = [...written.keys()].filter((key) => key.startsWith('Microsoft.DSC'));
  for (const key of reserved)
    log('warn', `${type} gave '${key}' in its _metadata. That name is the engine's, so it is dropped.`);
  return without(written, ...reserved);
}

/** Takes `_metadata` out of a state, and reads its `_restartRequired`, which stays. */
export function annotationsOf(state: Value, type: string, log: Log): Annotated {
  if (!isMap(state)) return { state, metadata: EMPTY_MAP, restarts: [], refreshesEnvironment: false };
  const metadata = metadataIn(state, type, log);
  return {
    state: state.has('_metadata') ? without(state, '_metadata') : state,
    metadata: without(metadata, '_refreshEnv'),
    restarts: restartsIn(state, type, log),
    refreshesEnvironment: metadata.get('_refreshEnv') === true,
  };
}
