import { lstat, readdir, readFile, readlink } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, inject } from 'vitest';
import { createCatalog } from '#main/engine/catalog/create-catalog';
import { resourceEntry } from '#main/engine/catalog/entries';
import { ownResources } from '#main/engine/catalog/own-resources';
import { openResource } from '#main/engine/resource/open';
import type { BuiltIn } from '#resources/kit/built-in';
import { resourceManifestModel } from '#shared/manifest/resource-manifest';
import { parseJson } from '#shared/value/json';
import { toMap, toPlain, toValue } from '#shared/value/plain';
import { manifestName } from '../scripts/build/resources';
import { contextIn } from './context';
import type { Folder } from './folder';
import { test as base } from './test';

type Variables = Record<string, string | undefined>;

/** A path in the folder of the built manifests and executable, which all tests share. */
export const builtResources = (...path: string[]) => join(inject('builtResources'), ...path);

/** All that is in the folder, to show that nothing has changed. */
export async function treeOf(folder: Folder) {
  const names = (await readdir(folder.root, { recursive: true })).sort();
  const describeEntry = async (name: string) => {
    const path = join(folder.root, name);
    const stats = await lstat(path);
    const content = stats.isFile() ? await readFile(path, 'latin1') : stats.isSymbolicLink() && (await readlink(path));
    return [name, { content, mode: stats.mode, uid: stats.uid, gid: stats.gid }];
  };
  return Object.fromEntries(await Promise.all(names.map(describeEntry)));
}

/** A type as the engine calls it for an instance of a document in the folder. It takes and gives ordinary data. */
function drive(builtIn: BuiltIn, entry, folder: Folder, env: Variables) {
  const resource = openResource(entry, createCatalog({ resources: [entry], extensions: [], broken: [] }));
  const logged: string[] = [];
  const contextNow = async () => {
    const onLog = (level, text) => logged.push(`${level}: ${text}`);
    const { context } = await contextIn(folder, { env: { DSC_CONSOLE_NODE: process.execPath }, onLog });
    return { ...context, env: { ...context.env, DSC_CONFIG_ROOT: folder.root, ...env } };
  };
  const call = (operation: string, keys: object) => async (input?: object) => {
    const result = await resource[operation]({ input: input && toMap(input), ...keys }, await contextNow());
    return toPlain(toValue(result));
  };
  const [get, test] = [call('get', {}), call('test', {})];
  const [set, preview] = [call('set', { instance: {} }), call('set', { instance: {}, whatIf: true })];
  return {
    /** Variables for the calls that follow. A test may change them. */
    env,
    logged,
    get: async (input?: object) => (await get(input)).actualState,
    test,
    preview,
    set,
    delete: call('delete', {}),
    export: call('export', {}),
    plan: async (input: object) => builtIn.plan(toMap(input), await contextNow()),

    /** Sets an instance that has drifted, and holds the type to all that it promises on the way. */
    async converge(input: object) {
      const before = await treeOf(folder);
      const { inDesiredState, differingProperties } = await test(input);
      const planned = await preview(input);
      expect(inDesiredState, 'a test finds the drift').toBe(false);
      expect(await treeOf(folder), 'a test and a preview change nothing').toEqual(before);
      const result = await set(input);
      expect(result, 'the set does what the preview said').toMatchObject(planned);
      expect(result.changedProperties, 'the set changes what the test found').toEqual(differingProperties);
      const again = await set(input);
      expect(again.changedProperties, 'a second set changes nothing').toEqual([]);
      return result;
    },

    /** Expects a set to fail for this cause, and to leave everything as it was. */
    async refuses(input: object, cause: RegExp | string) {
      const before = await treeOf(folder);
      await expect(set(input)).rejects.toThrow(cause);
      expect(await treeOf(folder)).toEqual(before);
    },
  };
}

async function builtEntryOf({ type }: BuiltIn) {
  const path = builtResources(manifestName(type));
  const content = parseJson(await readFile(path, 'utf8'));
  return resourceEntry(resourceManifestModel.parse(content), content, path);
}

interface Options {
  /** Sets the folder up for each test, and gives variables such as `DSC_SYSTEM_ROOT`. */
  readonly prepare?: (folder: Folder) => Promise<Variables>;
}

/**
 * The test table of the built-ins. The cases of a type, and its examples, run twice through the engine: once on the
 * module, and once on the executable that its manifest names. Each `test` gets a `folder` and the `resource`.
 */
export function describeBuiltIn(
  builtIn: BuiltIn,
  cases: (test, isSpawned: boolean) => void,
  { prepare }: Options = {},
) {
  const ways = {
    'in-process': () => ownResources(builtResources()).find(({ type }) => type === builtIn.type),
    spawned: () => builtEntryOf(builtIn),
  };
  describe.each(Object.entries(ways))(`${builtIn.type}, %s`, (way, entryOf) => {
    const test = base.extend({
      resource: async ({ folder }, use) =>
        use(drive(builtIn, await entryOf(), folder, { ...(await prepare?.(folder)) })),
    });
    for (const { title, properties } of builtIn.examples()) {
      test(`the example '${title}' applies, and then passes a test`, async ({ resource }) => {
        const input = Object.fromEntries(properties);
        if (builtIn.manifest.set) await resource.set(input);
        expect(await resource.test(input)).toMatchObject({ inDesiredState: true });
      });
    }
    cases(test, way === 'spawned');
  });
}
