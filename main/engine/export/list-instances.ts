import pLimit from 'p-limit';
import { startStopwatch } from '#platform/clock';
import { resolvePath } from '#resources/disk/paths';
import { contentOf, fieldsOf, instanceFromExporter, instanceFromState, nounOf } from '#shared/export/from-state';
import type { ExportedInstance } from '#shared/export/instance';
import type { ExportEvent } from '#shared/export/types';
import { asFailure } from '#shared/problem/failure';
import type { Log } from '#shared/run/log';
import { toMap } from '#shared/value/plain';
import { describeKind, holdsSecret, isMap, type ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { openResource } from '../resource/open';
import type { Resource } from '../resource/resource';
import { badOutput } from '../resource/transport';
import type { ExportSource } from './sources';

const TYPES_AT_ONCE = 8;

export interface ListRequest {
  readonly sources: readonly ExportSource[];
  /** For the types that list what is within a path. */
  readonly paths: readonly string[];
  readonly catalog: Catalog;
  readonly onEvent?: (event: ExportEvent<ExportedInstance>) => void;
}

async function exportStates(resource: Resource, { when }: ExportSource, { paths }: ListRequest, context: Context) {
  // Make the paths absolute: in a document, a relative path would depend on where the document is saved.
  const absolute = paths.map((path) =>
    /^~(?:\/|$)/.test(path) ? path.replace(/\/+$/, '') : resolvePath(path, context),
  );
  const inputs = when === 'underPath' ? absolute.map((path) => toMap({ path })) : [undefined];
  const lists = await Promise.all(
    inputs.map((input) => resource.export({ input, withholdsPrivateFiles: true }, context)),
  );
  return lists.flat().map((state): ValueMap => {
    if (isMap(state)) return state;
    throw badOutput(resource.entry.type, 'export', `has an instance that is ${describeKind(state)}, not an object.`);
  });
}

/**
 * Removes duplicates, which come from overlapping paths or from states that differ only in omitted properties.
 * Unlabelled instances with secrets are all kept, since redaction hides their differences.
 */
function withoutRepeats(instances: readonly ExportedInstance[]): ExportedInstance[] {
  const identityOf = (instance: ExportedInstance, index: number): string =>
    [
      instance.type,
      instance.name,
      instance.label === '' && holdsSecret(instance.properties) ? index : contentOf(instance),
    ].join('\n');
  return [...new Map(instances.map((instance, index) => [identityOf(instance, index), instance])).values()];
}

async function exportInstances(
  source: ExportSource,
  request: ListRequest,
  context: Context,
): Promise<ExportedInstance[]> {
  const { type, entry, builtIn } = source;
  const rules = builtIn?.exporting;
  const resource = openResource(entry, request.catalog);
  const [states, takeNotes] = await Promise.all([
    exportStates(resource, source, request, context),
    rules?.createAnnotator?.(context),
  ]);
  if (entry.kind === 'exporter') return states.map((printed) => instanceFromExporter(printed, type));
  const schema = await resource.schema(context);
  const noun = builtIn && (rules?.noun ?? nounOf(type));
  const exportedType = { type, schema, noun, stage: rules?.stage, adapter: entry.requireAdapter };
  const instances = states.flatMap((state) => {
    const notes = takeNotes?.(fieldsOf(state));
    return notes?.isExcluded ? [] : instanceFromState(state, exportedType, notes);
  });
  return withoutRepeats(instances);
}

async function listType(source: ExportSource, request: ListRequest, context: Context): Promise<ExportedInstance[]> {
  context.signal.throwIfAborted();
  const { type } = source;
  const { onEvent } = request;
  const { secrets } = context;
  const log: Log = (level, text) => {
    if (level === 'warn' || level === 'error') onEvent?.({ kind: 'warning', type, text: secrets.redact(text) });
    else context.log(level, text);
  };
  const elapsed = startStopwatch();
  onEvent?.({ kind: 'started', type });
  try {
    const instances = await exportInstances(source, request, { ...context, log });
    onEvent?.({ kind: 'listed', type, instances, seconds: elapsed() });
    return instances;
  } catch (error) {
    context.signal.throwIfAborted();
    const problems = asFailure(error).diagnostics.map(({ message, hint, ...rest }) => ({
      ...rest,
      message: secrets.redact(message),
      hint: hint && secrets.redact(hint),
    }));
    onEvent?.({ kind: 'failed', type, problems });
    return [];
  }
}

/** Lists the instances of several types at once. A type that fails is an event; only a cancellation throws. */
export async function listInstances(request: ListRequest, context: Context): Promise<ExportedInstance[]> {
  const limit = pLimit(TYPES_AT_ONCE);
  const list = async (isWanted: (source: ExportSource) => boolean): Promise<ExportedInstance[]> => {
    const listings = request.sources.filter(isWanted).map((source) => limit(() => listType(source, request, context)));
    // Wait for every process to end, even after a cancellation.
    await Promise.allSettled(listings);
    return (await Promise.all(listings)).flat();
  };
  // List what is running first, or it would include the programs that list the other types.
  const running = await list(({ when }) => when === 'inventory');
  return [...running, ...(await list(({ when }) => when !== 'inventory'))];
}
