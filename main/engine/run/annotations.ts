import { z } from 'zod';
import type { Log } from '#shared/run/log';
import { restartModel, type Restart } from '#shared/run/restart';
import { EMPTY_MAP, isMap, redactMarked, without, type Value, type ValueMap } from '#shared/value/value';
import { metadataIn } from '../resource/given-metadata';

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
  const { data } = restartsModel.safeParse(redactMarked(written));
  if (!data)
    log(
      'warn',
      `${type} gave a _restartRequired that is not an array of system, service or process entries. It is ignored.`,
    );
  return data ?? [];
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
