import { groupKindOf } from '#shared/document/document';
import type { SchemaSource } from '#shared/manifest/resource-manifest';
import { schemaWarnings } from '#shared/schema/validate';
import { isMap, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { groupSchema } from '../groups/manifests';
import { isThroughFullAdapter, type Binding } from './binding';
import { perRun } from './per-run';
import { badOutput } from './transport';

const loaded = perRun<Promise<ValueMap>>();

async function read(source: SchemaSource, { entry, transport }: Binding, context: Context): Promise<ValueMap> {
  const schema =
    'embedded' in source
      ? source.embedded
      : (await transport({ operation: 'schema', command: source.command }, context)).whole();
  if (!isMap(schema)) throw badOutput(entry.type, 'schema', 'is not a JSON Schema object.');
  for (const warning of schemaWarnings(schema)) context.log('warn', `In the schema of ${entry.type}: ${warning}`);
  return schema;
}

/** A schema's command runs, and its warnings are given, once for each type and version in a run. */
export function loadSchema(
  role: 'instance' | 'filter' | 'adapter',
  source: SchemaSource,
  binding: Binding,
  context: Context,
): Promise<ValueMap> {
  const { type, version, requireAdapter } = binding.entry;
  return loaded(context, [role, type, version, requireAdapter].join(' '), () => read(source, binding, context));
}

/** The schema of an instance's properties. A full adapter's own schema is about lists of instances, so it is not one. */
export async function instanceSchema(binding: Binding, context: Context): Promise<ValueMap | undefined> {
  const groupKind = binding.entry.implementation === 'engine' ? groupKindOf(binding.entry.type) : undefined;
  const embedded = groupKind ? groupSchema(groupKind) : (binding.builtIn?.schema() ?? binding.entry.schema);
  const fromManifest = isThroughFullAdapter(binding) ? undefined : binding.manifest.schema;
  const source = embedded ? { embedded } : fromManifest;
  return source && loadSchema('instance', source, binding, context);
}
