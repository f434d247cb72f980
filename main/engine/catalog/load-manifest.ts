import { access } from 'node:fs/promises';
import type { BrokenManifest, ExtensionEntry, ResourceEntry } from '#shared/manifest/entry';
import { manifestFileTypeOf, type ManifestFileType } from '#shared/manifest/manifest-file';
import { inferFileType, readManifest, type DeclaredManifest } from '#shared/manifest/read-manifest';
import { isTypeName } from '#shared/manifest/type-name';
import type { Place } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { parseStrictly, parseText } from '#shared/text/parse';
import type { Locator } from '#shared/text/read-model';
import type { Source } from '#shared/text/source';
import { describeKind, isList, isMap, valueAt, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { evaluateManifestExpression } from '../extensions/manifest-expression';
import { readTextFile, warnIfGarbled } from '../input/read-text-file';
import { machineOf } from '../machine';
import { describeBroken } from './broken-manifests';
import { adaptedEntry, extensionEntry, resourceEntry } from './entries';

/** What one file adds to the catalog. */
export interface LoadedManifests {
  readonly resources: readonly ResourceEntry[];
  readonly extensions: readonly ExtensionEntry[];
  readonly broken?: BrokenManifest;
}

interface ManifestFile {
  readonly path: string;
  readonly fileType: ManifestFileType;
  readonly value: Value;
  readonly locator?: Locator;
}

async function conditionHolds(condition: string, place: () => Place | undefined, context: Context): Promise<boolean> {
  const result = await evaluateManifestExpression('condition', condition, { machine: machineOf(context) }, place);
  if (typeof result === 'boolean') return result;
  throw failure('invalid', `'condition' must give true or false, not ${describeKind(result)}.`, { place: place() });
}

async function loadAdaptedEntry(
  { manifest, at }: DeclaredManifest & { fileType: 'adaptedresource' },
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

async function loadManifests(file: ManifestFile, context: Context): Promise<LoadedManifests> {
  const { path, fileType, value, locator } = file;
  const reading = readManifest(value, fileType, locator);
  if (!reading.ok) throw new Failure('invalid', reading.diagnostics);
  const resources: ResourceEntry[] = [];
  const extensions: ExtensionEntry[] = [];
  for (const declared of reading.model) {
    const { condition, type } = declared.manifest;
    const content = valueAt(value, declared.at) as ValueMap;
    const place = (): Place | undefined => locator?.placeOf([...declared.at, 'condition']);
    if (condition !== undefined && !(await conditionHolds(condition, place, context))) {
      context.log('debug', `${type} in '${path}' is hidden by its condition.`);
    } else if (declared.fileType === 'extension') extensions.push(extensionEntry(declared.manifest, content, path));
    else if (declared.fileType === 'resource') resources.push(resourceEntry(declared.manifest, content, path));
    else resources.push(await loadAdaptedEntry(declared, file));
  }
  return { resources, extensions };
}

/** Loads a manifest that an extension printed. `path` is the extension's own. Fails if it is broken. */
export const loadManifestContent = (value: ValueMap, path: string, context: Context): Promise<LoadedManifests> =>
  loadManifests({ path, fileType: inferFileType(value), value }, context);

/** A file is one manifest, or has lists of them. A name that was cut short is no type. */
function typesIn(content: Value | undefined): string[] {
  const members = isMap(content) ? [...content.values()].filter(isList).flat() : [];
  return [content, ...members]
    .map((it) => valueAt(it, ['type']))
    .filter((type) => typeof type === 'string')
    .filter(isTypeName);
}

/** Loads the manifest at an absolute path. A missing or invalid file is returned as broken, with the reasons. */
export async function loadManifestFile(path: string, context: Context): Promise<LoadedManifests> {
  let source: Source | undefined;
  try {
    const fileType = manifestFileTypeOf(path);
    if (!fileType) throw failure('invalid', "The name of a manifest has an ending such as '.dsc.resource.json'.");
    source = warnIfGarbled(await readTextFile(path, context, { regularOnly: true }), context);
    const parsed = parseStrictly(source);
    return await loadManifests({ path, fileType, value: parsed.value, locator: parsed }, context);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const broken = { path, types: typesIn(source && parseText(source).value), problems: error.diagnostics };
    context.log('info', describeBroken(broken));
    return { resources: [], extensions: [], broken };
  }
}
