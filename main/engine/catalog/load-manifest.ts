import { access } from 'node:fs/promises';
import type { BrokenManifest, ExtensionEntry, ResourceEntry } from '#shared/manifest/entry';
import { manifestSortOf, type ManifestSort } from '#shared/manifest/manifest-file';
import { readManifest, sortOfContent, type Member } from '#shared/manifest/read-manifest';
import type { Place } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { parseStrictly } from '#shared/text/parse';
import type { Locator } from '#shared/text/read-model';
import { describeKind, valueAt, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { evaluateManifestExpression } from '../extensions/manifest-expression';
import { readTextFile } from '../input/read-text-file';
import { machineOf } from '../machine';
import { adaptedEntry, extensionEntry, resourceEntry } from './entries';

/** What one file adds to the catalog. */
export interface Findings {
  readonly resources: readonly ResourceEntry[];
  readonly extensions: readonly ExtensionEntry[];
  readonly broken?: BrokenManifest;
}

interface ManifestFile {
  readonly path: string;
  readonly sort: ManifestSort;
  readonly value: Value;
  readonly locator?: Locator;
}

async function conditionHolds(condition: string, place: () => Place | undefined, context: Context): Promise<boolean> {
  const result = await evaluateManifestExpression('condition', condition, { machine: machineOf(context) }, place);
  if (typeof result === 'boolean') return result;
  throw failure('invalid', `'condition' must give true or false, not ${describeKind(result)}.`, { place: place() });
}

async function adaptedEntryOf(
  { manifest, at }: Member & { sort: 'adaptedresource' },
  { path, locator }: ManifestFile,
): Promise<ResourceEntry> {
  const entry = adaptedEntry(manifest, path);
  await access(entry.path).catch(() => {
    throw failure('invalid', `There is nothing at '${entry.path}', the path of ${entry.type}.`, {
      code: 'missing-path',
      place: locator?.placeOf([...at, 'path']),
      hint: "The path starts at the manifest's folder.",
    });
  });
  return entry;
}

async function findingsIn(file: ManifestFile, context: Context): Promise<Findings> {
  const { path, sort, value, locator } = file;
  const reading = readManifest(value, sort, locator);
  if (!reading.ok) throw new Failure('invalid', reading.diagnostics);
  const resources: ResourceEntry[] = [];
  const extensions: ExtensionEntry[] = [];
  for (const member of reading.model) {
    const { condition, type } = member.manifest;
    const content = valueAt(value, member.at) as ValueMap;
    const place = (): Place | undefined => locator?.placeOf([...member.at, 'condition']);
    if (condition !== undefined && !(await conditionHolds(condition, place, context))) {
      context.log('debug', `${type} in '${path}' is hidden by its condition.`);
    } else if (member.sort === 'extension') extensions.push(extensionEntry(member.manifest, content, path));
    else if (member.sort === 'resource') resources.push(resourceEntry(member.manifest, content, path));
    else resources.push(await adaptedEntryOf(member, file));
  }
  return { resources, extensions };
}

/** Loads a manifest that an extension printed. `path` is the extension's own. Fails if it is broken. */
export const loadManifestContent = (value: ValueMap, path: string, context: Context): Promise<Findings> =>
  findingsIn({ path, sort: sortOfContent(value), value }, context);

/** Loads the manifest at an absolute path. A missing or invalid file is returned as broken, with the reasons. */
export async function loadManifestFile(path: string, context: Context): Promise<Findings> {
  try {
    const sort = manifestSortOf(path);
    if (!sort) throw failure('invalid', "The name of a manifest has an ending such as '.dsc.resource.json'.");
    const parsed = parseStrictly(await readTextFile(path, context, { regularOnly: true }));
    return await findingsIn({ path, sort, value: parsed.value, locator: parsed }, context);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    context.log('info', `The manifest '${path}' is broken, and is skipped. ${error.message}`);
    return { resources: [], extensions: [], broken: { path, problems: error.diagnostics } };
  }
}
