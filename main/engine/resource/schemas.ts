import { groupKindOf } from '#shared/document/document';
import type { Command } from '#shared/manifest/command';
import type { SchemaSource } from '#shared/manifest/resource-manifest';
import { schemaWarnings } from '#shared/schema/validate';
import { formatJson, tryParseJson } from '#shared/value/json';
import { isMap, type Value, type ValueMap } from '#shared/value/value';
import { cachedOutput } from '../catalog/cached-output';
import { groupSchema } from '../catalog/group-manifests';
import type { Context } from '../context';
import { isThroughFullAdapter, type Binding } from './binding';
import { perRun } from '../per-run';
import { badOutput, callProcess } from './transport';

type Role = 'instance' | 'filter' | 'adapter';

const loaded = perRun<Promise<ValueMap>>();
const cachedSchemas = new WeakSet<ValueMap>();

/** Whether a schema was cached by an earlier run, and so may be out of date. */
export const isCached = (schema: ValueMap): boolean => cachedSchemas.has(schema);

async function readPrintedSchema(command: Command, binding: Binding, context: Context): Promise<ValueMap> {
  const { entry, adapter } = binding;
  const asSchema = (printed: Value | undefined): ValueMap => {
    if (isMap(printed)) return printed;
    throw badOutput(entry.type, 'schema', 'is not a JSON Schema object.');
  };
  const ask = async (): Promise<string> =>
    formatJson(asSchema((await callProcess(binding, { operation: 'schema', command }, context)).whole()));
  const answer = await cachedOutput({ owner: adapter ?? entry, command, target: entry }, ask, context);
  const schema = asSchema(tryParseJson(answer.text));
  if (answer.isCached) cachedSchemas.add(schema);
  return schema;
}

async function read(source: SchemaSource, binding: Binding, context: Context): Promise<ValueMap> {
  const schema = 'embedded' in source ? source.embedded : await readPrintedSchema(source.command, binding, context);
  const { type } = binding.entry;
  for (const warning of schemaWarnings(schema)) context.log('warn', `In the schema of ${type}: ${warning}`);
  return schema;
}

/** A schema's command runs, and its warnings are given, once for each type and version in a run. */
export async function loadSchema(
  role: Role,
  source: SchemaSource,
  binding: Binding,
  context: Context,
): Promise<ValueMap> {
  const { type, version, requireAdapter } = binding.entry;
  const key = [role, type, version, requireAdapter].join(' ');
  const load = (): Promise<ValueMap> => read(source, binding, context);
  const schema = await loaded(context, key, load);
  return context.bypassCache && isCached(schema) ? loaded(context, `${key} fresh`, load) : schema;
}

/** The schema of an instance's properties. A full adapter's own schema is not used: it describes instance lists. */
export async function instanceSchema(binding: Binding, context: Context): Promise<ValueMap | undefined> {
  const groupKind = binding.entry.implementation === 'engine' ? groupKindOf(binding.entry.type) : undefined;
  const embedded = groupKind ? groupSchema(groupKind) : (binding.builtIn?.schema() ?? binding.entry.schema);
  const fromManifest = isThroughFullAdapter(binding) ? undefined : binding.manifest.schema;
  const source = embedded ? { embedded } : fromManifest;
  return source && loadSchema('instance', source, binding, context);
}
