import { z } from 'zod';
import type { ResourceEntry } from '#shared/manifest/entry';
import { highestOfEachType } from '#shared/manifest/listing';
import { failure, Failure } from '#shared/problem/failure';
import { parseStrictly } from '#shared/text/parse';
import type { Value } from '#shared/value/value';
import { unlessWhatIf } from '../../apply/writer-lock';
import { warnOfBroken } from '../../engine/catalog/broken-manifests';
import { discover, discoverOnDemand } from '../../engine/catalog/discover';
import type { Context } from '../../engine/context';
import { openResource, refuseAdapter } from '../../engine/resource/open';
import { perform, propertiesOf, refuseGroup, type DirectCall } from '../../engine/run/call-resource';
import { defineTool, optional, whatIfArgument } from './tool';

const typeArgument = z.string().describe("A resource type, such as 'DscConsole/File'.");
const operationArgument = z.enum(['get', 'set', 'test', 'export', 'delete']);

async function listEntries(adapter: string | undefined, context: Context): Promise<readonly ResourceEntry[]> {
  const catalog = await discover(context);
  warnOfBroken(catalog.broken, adapter ?? '*', context);
  if (adapter === undefined) return catalog.resources;
  const entry = await catalog.find({ type: adapter }, context);
  if (entry.kind !== 'adapter') throw failure('invalid', `${entry.type} is not an adapter.`);
  return catalog.offeredBy(entry, context);
}

async function invoke(
  operation: z.output<typeof operationArgument>,
  whatIf: boolean,
  call: DirectCall,
  context: Context,
): Promise<Value | object> {
  if (operation === 'get' || operation === 'test') return perform(operation, call, context);
  if (operation === 'set') return perform(whatIf ? 'preview' : 'set', { ...call, pretestOnly: true }, context);
  const { resource, input } = call;
  refuseGroup(resource.entry, operation);
  if (operation === 'export') return { actualState: await resource.export({ input }, context) };
  return { success: true, whatIf: await resource.delete({ input: propertiesOf(call), whatIf }, context) };
}

export const resourceTools = {
  list_dsc_resources: defineTool({
    description: 'Lists the resource types that are installed on this machine.',
    input: { adapter: optional(z.string(), 'The type of an adapter, to list what it offers instead.') },
    async run({ adapter }, context) {
      const entries = highestOfEachType(await listEntries(adapter, context));
      return {
        resources: entries.map(({ type, kind, description = null, requireAdapter = null }) => ({
          type,
          kind,
          description,
          requireAdapter,
        })),
      };
    },
  }),

  show_dsc_resource: defineTool({
    description: 'Describes a resource type, with the JSON Schema of its properties.',
    input: { type: typeArgument },
    async run(query, context) {
      const catalog = await discoverOnDemand(context, { isDirectCall: true });
      const entry = await catalog.find(query, context);
      const { type, kind, version, capabilities, description, author } = entry;
      // A type is still worth describing when it has no schema to give.
      const schema = await openResource(entry, catalog)
        .schema(context)
        .catch((error: unknown) => {
          if (!(error instanceof Failure)) throw error;
          context.log('warn', error.message);
        });
      return { type, kind, version, capabilities, description, author, schema };
    },
  }),

  invoke_dsc_resource: defineTool({
    description: 'Reads, tests, sets, lists or deletes instances of one resource type on this machine.',
    input: {
      operation: operationArgument,
      resource_type: typeArgument,
      properties_json: z.string().describe('The properties of the instance, as JSON text.'),
      what_if: whatIfArgument,
    },
    wouldChange: ({ operation, what_if }) => (operation === 'set' || operation === 'delete') && !what_if,
    async run({ operation, resource_type: type, properties_json: text, what_if: whatIf = false }, context) {
      const catalog = await discoverOnDemand(context, { isDirectCall: true });
      const entry = await catalog.find({ type }, context);
      refuseAdapter(entry);
      const input =
        text.trim() === '' ? undefined : parseStrictly({ file: 'properties_json', text, confidential: true }).value;
      const call = { resource: openResource(entry, catalog), catalog, input };
      const work = (lockedContext: Context) => invoke(operation, whatIf, call, lockedContext);
      if (operation !== 'set' && operation !== 'delete') return { result: await work(context) };
      return { result: await unlessWhatIf(whatIf, `changing a ${entry.type} over MCP`, context, work) };
    },
  }),
};
