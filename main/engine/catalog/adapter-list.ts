import { linesOf } from '#platform/output';
import { offeredResourceModel } from '#shared/manifest/adapted-manifest';
import type { ResourceEntry } from '#shared/manifest/entry';
import { ownEditionOf } from '#shared/manifest/powershell';
import { summarize } from '#shared/problem/diagnostic';
import { readModel } from '#shared/text/read-model';
import { tryParseJson } from '#shared/value/json';
import { isMap, valueAt } from '#shared/value/value';
import type { Context } from '../context';
import { listModuleResources } from '../powershell/modules';
import { findPowerShell } from '../powershell/program';
import { invokeCommand } from '../process/invoke';
import { warnOnFailure } from '../process/warn-on-failure';
import { cachedOutput } from './cached-output';

const MAX_QUOTE_LENGTH = 200;

function entriesOn(line: string, adapter: ResourceEntry, context: Context): ResourceEntry[] {
  const value = tryParseJson(line);
  const reading = readModel(offeredResourceModel, value);
  if (reading.ok) return [{ ...reading.model, implementation: 'adapted', tags: [] }];
  const type = valueAt(value, ['type']);
  const subject = typeof type === 'string' ? type : context.secrets.redact(line).slice(0, MAX_QUOTE_LENGTH);
  const cause = isMap(value) ? reading.diagnostics.map(summarize).join(' ') : 'It is not a JSON object.';
  context.log('warn', `The adapter ${adapter.type} listed '${subject}', which is skipped. ${cause}`);
  return [];
}

export interface AdapterList {
  readonly entries: readonly ResourceEntry[];
  /** The list is from an earlier run, so it may lack types that were installed since. */
  readonly isCached: boolean;
}

/** What one of our PowerShell adapters offers, or just that of one module. Without its PowerShell, it offers nothing. */
export async function listOwnAdapted(
  adapter: ResourceEntry,
  context: Context,
  module?: string,
): Promise<ResourceEntry[]> {
  const edition = ownEditionOf(adapter);
  if (!edition || (await findPowerShell(edition, context)) === undefined) return [];
  const listing = listModuleResources(edition, adapter.type, context, module);
  return (await warnOnFailure(listing, `The modules of ${edition.name} could not be listed.`, context)) ?? [];
}

/** Runs an adapter's `list`. A failure is a warning and gives an empty list, so that other adapters still work. */
export async function listAdapted(adapter: ResourceEntry, context: Context): Promise<AdapterList> {
  const { type, directory, manifest } = adapter;
  if (ownEditionOf(adapter)) return { entries: await listOwnAdapted(adapter, context), isCached: false };
  const command = manifest?.adapter?.list;
  if (!command) return { entries: [], isCached: false };
  const run = (): Promise<string> =>
    invokeCommand({ type, directory, exitCodes: manifest.exitCodes }, command, {}, context);
  const listing = cachedOutput({ owner: adapter, command }, run, context);
  const { text = '', isCached = false } =
    (await warnOnFailure(listing, 'An adapter could not list its resources.', context)) ?? {};
  return { entries: linesOf(text).flatMap((line) => entriesOn(line, adapter, context)), isCached };
}
