import { z } from 'zod';
import { getResultModel, setResultModel, testResultModel } from '#shared/models/results';
import { describeProperties } from '#shared/schema/properties';
import { validateAgainst } from '#shared/schema/validate';
import { tryParseJson } from '#shared/value/json';
import { anyObject, anyValue } from '#shared/value/model';
import { equals, valueAt, withEntry, type Value, type ValueMap } from '#shared/value/value';
import { unlessWhatIf } from '../../../apply/writer-lock';
import { discover } from '../../../engine/catalog/discover';
import type { Context } from '../../../engine/context';
import { openResource, refuseAdapter } from '../../../engine/resource/open';
import { perform, refuseGroup, type DirectCall } from '../../../engine/run/call-resource';
import { defineRoute, HttpError, readJson } from '../route';

const TYPE = '/providers/{owner}/{type}';
const INSTANCE = `${TYPE}/{key}`;

const whatIf = z.stringbool().optional().describe('Say what would change, and change nothing.');

async function openType({ owner, type }: { owner: string; type: string }, context: Context): Promise<DirectCall> {
  const catalog = await discover(context);
  const entry = await catalog.find({ type: `${owner}/${type}` }, context);
  refuseAdapter(entry);
  refuseGroup(entry, 'REST');
  return { resource: openResource(entry, catalog), catalog };
}

/** A key is the value of the type's one key property, or for any type a JSON object of properties. */
async function readKey(key: string, { resource }: DirectCall, context: Context): Promise<ValueMap> {
  if (key.startsWith('{')) return readJson(anyObject, key, 'key');
  const schema = await resource.schema(context);
  const properties = schema ? describeProperties(schema) : [];
  const marked = properties.filter((property) => property.key);
  const [only, other] = marked.length > 0 ? marked : properties.filter(({ required }) => required);
  if (!schema || !only || other) {
    throw new HttpError(
      400,
      'bad-key',
      `${resource.entry.type} has no single key property. Give the key as a JSON object.`,
    );
  }
  const asText = new Map([[only.name, key]]);
  const isText = !validateAgainst(schema, asText).some(
    ({ code, path }) => code === 'wrong-type' && path[0] === only.name,
  );
  return isText ? asText : new Map([[only.name, tryParseJson(key) ?? key]]);
}

async function openInstance(
  params: { owner: string; type: string; key: string },
  context: Context,
  properties?: ValueMap,
): Promise<DirectCall & { input: ValueMap }> {
  const call = await openType(params, context);
  const key = await readKey(params.key, call, context);
  for (const [name, value] of key) {
    if (!equals(properties?.get(name) ?? value, value))
      throw new HttpError(400, 'bad-key', `The body's '${name}' is not the one in the path.`);
  }
  return { ...call, input: new Map([...key, ...(properties ?? [])]) };
}

const setInstance = (call: DirectCall, isWhatIf: boolean, context: Context): Promise<Value> =>
  unlessWhatIf(isWhatIf, `a REST call of ${call.resource.entry.type}`, context, (lockedContext) =>
    perform(isWhatIf ? 'preview' : 'set', call, lockedContext),
  );

/** The resources of the machine that the server runs on. */
export const providerRoutes = [
  defineRoute({
    method: 'get',
    path: TYPE,
    summary: 'List the instances of a resource type.',
    query: { filter: z.string().optional().describe("The input of the type's export, as JSON.") },
    response: z.array(anyValue),
    async handle({ params, query: { filter }, context }) {
      const { resource } = await openType(params, context);
      return resource.export(
        { input: filter === undefined ? undefined : readJson(anyValue, filter, 'filter') },
        context,
      );
    },
  }),
  defineRoute({
    method: 'get',
    path: INSTANCE,
    summary: 'Read an instance. One that does not exist is 404.',
    response: getResultModel,
    async handle({ params, context }) {
      const result = await perform('get', await openInstance(params, context), context);
      if (valueAt(result, ['actualState', '_exist']) === false)
        throw new HttpError(404, 'not-found', 'The instance does not exist.');
      return result;
    },
  }),
  defineRoute({
    method: 'put',
    path: INSTANCE,
    summary: 'Bring an instance to the state in the body.',
    query: { whatIf },
    body: anyObject,
    response: setResultModel,
    handle: async ({ params, query, body, context }) =>
      setInstance(await openInstance(params, context, body), query.whatIf ?? false, context),
  }),
  defineRoute({
    method: 'delete',
    path: INSTANCE,
    summary: 'Remove an instance.',
    query: { whatIf },
    response: setResultModel,
    async handle({ params, query, context }) {
      const call = await openInstance(params, context);
      const { type, capabilities } = call.resource.entry;
      if (!capabilities.includes('delete') && !capabilities.includes('setHandlesExist'))
        throw new HttpError(400, 'no-operation', `${type} cannot remove an instance.`);
      return setInstance({ ...call, input: withEntry(call.input, '_exist', false) }, query.whatIf ?? false, context);
    },
  }),
  defineRoute({
    method: 'post',
    path: `${INSTANCE}/test`,
    summary: 'Compare an instance with the state in the body.',
    body: anyObject,
    response: testResultModel,
    handle: async ({ params, body, context }) => perform('test', await openInstance(params, context, body), context),
  }),
];
