import { existsSync } from 'node:fs';
import { discover } from '#main/engine/catalog/discover';
import { openResource } from '#main/engine/resource/open';
import { contextIn } from './context';
import type { Folder } from './folder';

export const SCRIPTED_TYPE = 'Test/Thing';

/** An operation that runs a line of sh, after noting its name and arguments in `calls` and its input in `NAME.in`. */
export const scripted = (name: string, script: string, { args = [], ...keys }: Record<string, unknown> = {}) => ({
  executable: 'sh',
  args: ['-c', `echo $0 "$@" >> calls; cat > $0.in; ${script}`, name].concat(args as string[]),
  input: 'stdin',
  ...keys,
});

/** A line of sh that prints each value as a line of JSON. */
export const prints = (...values: unknown[]) =>
  values.map((value) => `printf '%s\\n' '${JSON.stringify(value)}'`).join('; ');

export const writeManifest = (folder: Folder, keys: object) =>
  folder.write(
    'thing.dsc.resource.json',
    JSON.stringify({ $schema: 'x', type: SCRIPTED_TYPE, version: '1.0.0', schema: { embedded: {} }, ...keys }),
  );

/** Installs a manifest with these keys in the folder, and opens `type` as the engine would. */
export async function openScripted(folder: Folder, keys: object, type = SCRIPTED_TYPE) {
  await writeManifest(folder, keys);
  const { context, logged } = await contextIn(folder, { traceLevel: 'trace' });
  const catalog = await discover(context);
  const resource = openResource(await catalog.find({ type }, context), catalog);
  const calls = async () =>
    existsSync(folder.path('calls')) ? (await folder.read('calls')).trimEnd().split('\n') : [];
  const sentTo = async (name: string): Promise<unknown> => JSON.parse((await folder.read(`${name}.in`)) || 'null');
  return { resource, catalog, context, logged, calls, sentTo };
}
