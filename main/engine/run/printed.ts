import { DSC_VERSION } from '#shared/document/schema-uri';
import { isoDuration } from '#shared/run/duration';
import type { Operation } from '#shared/run/events';
import type { Restart } from '#shared/run/restart';
import { toMap } from '#shared/value/plain';
import { EMPTY_MAP, without, type Value, type ValueMap } from '#shared/value/value';
import { exportDocument } from '../resource/exported';
import { ENGINE_KEY } from '../resource/given-metadata';
import type { CompletedInstance } from './instance-output';

// What `config` prints, with the keys and in the order of Microsoft's engine.

export interface RunFacts {
  readonly operation: Operation;
  readonly startedAt: Date;
  readonly endedAt: Date;
  readonly isElevated: boolean;
  readonly restarts: readonly Restart[];
}

export interface ErrorMessage {
  readonly name: string;
  readonly type: string;
  readonly message: string;
}

const unlessEmpty = <Item>(items: readonly Item[]): readonly Item[] | undefined =>
  items.length > 0 ? items : undefined;

/** ISO 8601 in the machine's time zone. */
function localTime(date: Date): string {
  const minutes = -date.getTimezoneOffset();
  const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  return new Date(date.getTime() + minutes * 60_000).toISOString().replace('Z', `${minutes < 0 ? '-' : '+'}${offset}`);
}

function executionInformation({ operation, startedAt, endedAt, isElevated, restarts }: RunFacts): ValueMap {
  return toMap({
    duration: isoDuration((endedAt.getTime() - startedAt.getTime()) / 1000),
    endDatetime: localTime(endedAt),
    executionType: operation === 'preview' ? 'whatIf' : 'actual',
    operation: operation === 'preview' ? 'set' : operation,
    restartRequired: unlessEmpty(restarts),
    securityContext: isElevated ? 'elevated' : 'restricted',
    startDatetime: localTime(startedAt),
    version: DSC_VERSION,
  });
}

export function resultEntry({ expanded, seconds, output }: CompletedInstance): ValueMap {
  const { printed, whatIf, metadata } = output;
  const { restarts } = output.result;
  const duration = isoDuration(seconds);
  return toMap({
    executionInformation: { duration, restartRequired: unlessEmpty(restarts), whatIf },
    metadata: new Map<string, Value>([
      [ENGINE_KEY, toMap({ duration })],
      ...(metadata ?? EMPTY_MAP),
      ...toMap({ whatIf }),
    ]),
    name: expanded.name,
    type: expanded.instance.type,
    result: printed,
  });
}

export function printedResults(
  facts: RunFacts,
  completed: readonly CompletedInstance[],
  ending: { errors: readonly ErrorMessage[]; hadErrors: boolean; outputs?: ValueMap },
): ValueMap {
  const run = executionInformation(facts);
  return toMap({
    executionInformation: run,
    metadata: { [ENGINE_KEY]: run },
    results: completed.map(resultEntry),
    messages: ending.errors.map((error) => ({ ...error, level: 'error' })),
    hadErrors: ending.hadErrors,
    outputs: ending.outputs,
  });
}

export function printedExport(facts: RunFacts, completed: readonly CompletedInstance[], metadata: ValueMap): ValueMap {
  const run = executionInformation(facts);
  const instances = completed.flatMap(({ output }) => output.exported ?? []);
  const merged = new Map<string, Value>([[ENGINE_KEY, run], ...without(metadata, ENGINE_KEY)]);
  return exportDocument(instances, toMap({ executionInformation: run, metadata: merged }));
}
