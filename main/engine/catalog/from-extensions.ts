import { isAbsolute } from 'node:path';
import { linesOf } from '#platform/output';
import type { ExtensionEntry } from '#shared/manifest/entry';
import { discoverResultModel } from '#shared/manifest/extension-manifest';
import { failure } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import { tryParseJson } from '#shared/value/json';
import type { Context } from '../context';
import { invokeExtension } from '../extensions/invoke-extension';
import { tolerate } from '../process/tolerate';
import { loadManifestContent, loadManifestFile, type Findings } from './load-manifest';

function load(line: string, index: number, extension: ExtensionEntry, context: Context): Promise<Findings> {
  const reading = readModel(discoverResultModel, tryParseJson(line));
  if (!reading.ok) {
    throw failure(
      'failed',
      `Line ${index + 1} of its output is not an object with 'manifestPath' or 'manifestContent'.`,
    );
  }
  const report = reading.model;
  if ('manifestContent' in report) return loadManifestContent(report.manifestContent, extension.path, context);
  if (!isAbsolute(report.manifestPath)) throw failure('failed', `The path '${report.manifestPath}' is not absolute.`);
  return loadManifestFile(report.manifestPath, context);
}

async function loadAll(extension: ExtensionEntry, context: Context): Promise<Findings[]> {
  const findings: Findings[] = [];
  const lines = linesOf(await invokeExtension(extension, extension.manifest.discover, {}, context));
  for (const [index, line] of lines.entries()) findings.push(await load(line, index, extension, context));
  return findings;
}

/** Loads the manifests that a discover extension reports. If any line of its output is invalid, all are dropped. */
export async function reportedBy(extension: ExtensionEntry, context: Context): Promise<Findings[]> {
  const consequence = `Everything that the extension ${extension.type} discovered is left out.`;
  return (await tolerate(loadAll(extension, context), consequence, context)) ?? [];
}
