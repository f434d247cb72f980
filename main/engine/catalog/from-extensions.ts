import { isAbsolute } from 'node:path';
import { linesOf } from '#platform/output';
import type { ExtensionEntry } from '#shared/manifest/entry';
import { discoverResultModel } from '#shared/manifest/extension-manifest';
import { failure } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import { tryParseJson } from '#shared/value/json';
import type { Context } from '../context';
import { invokeExtension } from '../extensions/invoke-extension';
import { warnOnFailure } from '../process/warn-on-failure';
import { cachedOutput } from './cached-output';
import { loadManifestContent, loadManifestFile, type LoadedManifests } from './load-manifest';

function load(line: string, index: number, extension: ExtensionEntry, context: Context): Promise<LoadedManifests> {
  const reading = readModel(discoverResultModel, tryParseJson(line));
  if (!reading.ok) {
    throw failure(
      'failed',
      `Line ${index + 1} of its output is not an object with 'manifestPath' or 'manifestContent'.`,
    );
  }
  const result = reading.model;
  if ('manifestContent' in result) return loadManifestContent(result.manifestContent, extension.path, context);
  if (!isAbsolute(result.manifestPath)) throw failure('failed', `The path '${result.manifestPath}' is not absolute.`);
  return loadManifestFile(result.manifestPath, context);
}

export interface Discovered {
  readonly loaded: readonly LoadedManifests[];
  /** The answer is from an earlier run, so it may lack what was installed since. */
  readonly isCached: boolean;
}

async function loadAll(extension: ExtensionEntry, context: Context): Promise<Discovered> {
  const command = extension.manifest.discover;
  if (!command) return { loaded: [], isCached: false };
  const loaded: LoadedManifests[] = [];
  const loadLines = async (text: string): Promise<string> => {
    for (const [index, line] of linesOf(text).entries()) loaded.push(await load(line, index, extension, context));
    return text;
  };
  // A fresh answer is loaded before it is cached, so that an invalid one is not kept.
  const ask = async (): Promise<string> => loadLines(await invokeExtension(extension, command, {}, context));
  const { text, isCached } = await cachedOutput({ owner: extension, command }, ask, context);
  if (isCached) await loadLines(text);
  return { loaded, isCached };
}

/** Loads the manifests that a discover extension reports. If any line of its output is invalid, all are dropped. */
export async function loadDiscoveredBy(extension: ExtensionEntry, context: Context): Promise<Discovered> {
  const consequence = `Everything that the extension ${extension.type} discovered is left out.`;
  return (await warnOnFailure(loadAll(extension, context), consequence, context)) ?? { loaded: [], isCached: false };
}
