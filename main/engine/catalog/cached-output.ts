import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { variableOf } from '#platform/environment';
import type { Command } from '#shared/manifest/command';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { CacheFile } from '../cache-file';
import type { Context } from '../context';
import { locateExecutable } from '../process/locate';

/** The variables that decide where programs and their modules are found. */
const SEARCH_VARIABLES = ['PATH', 'PSModulePath', 'PYTHONPATH', 'DSC_SYSTEM_ROOT'];

/** A slow command that takes no input: an adapter's `list`, an extension's `discover`, or one that prints a schema. */
interface CacheableCommand {
  /** The resource, adapter or extension whose manifest has the command. */
  readonly owner: Pick<ResourceEntry, 'type' | 'version' | 'path' | 'directory' | 'manifestContent'>;
  readonly command: Command;
  /** The type that the command is run for. */
  readonly target?: ResourceEntry;
}

export interface CommandOutput {
  readonly text: string;
  readonly isCached: boolean;
}

async function openCacheFor(
  { owner, command, target }: CacheableCommand,
  context: Context,
): Promise<CacheFile | undefined> {
  // Most runs have no such command, so the store is loaded on demand.
  const { A_DAY_MS, openCacheFile, readStamp } = await import('../cache-file');
  const executable = await locateExecutable(command.executable, owner.directory, context).catch(() => undefined);
  // Where the executable is an interpreter, the program is one of its arguments.
  const scripts = (command.args ?? []).flatMap((item) =>
    typeof item === 'string' ? resolve(owner.directory, item) : [],
  );
  const stampIfFile = async (path: string | undefined): Promise<string | undefined> =>
    path !== undefined && (await stat(path).catch(() => undefined))?.isFile() ? readStamp(path) : undefined;
  const inputs = [
    [owner.manifestContent, target?.adaptedContent],
    await Promise.all([executable, owner.path, target?.path, ...scripts].map(stampIfFile)),
    SEARCH_VARIABLES.map((name) => variableOf(context.env, name)),
  ];
  const subject = [owner.path, owner.type, owner.version, command, target?.type, target?.version];
  return openCacheFile({ subject, inputs, maxAgeMs: A_DAY_MS }, context);
}

/**
 * Returns an earlier run's output if nothing that it depends on has changed. Otherwise runs the command and caches it.
 */
export async function cachedOutput(
  cacheable: CacheableCommand,
  run: () => Promise<string>,
  context: Context,
): Promise<CommandOutput> {
  const file = context.cacheFolder === undefined ? undefined : await openCacheFor(cacheable, context);
  const cached = file && !context.bypassCache ? await file.read() : undefined;
  if (cached !== undefined) {
    context.log('debug', `Using what ${cacheable.owner.type} answered in an earlier run.`);
    return { text: cached, isCached: true };
  }
  const text = await run();
  if (file) await file.write(text);
  return { text, isCached: false };
}
