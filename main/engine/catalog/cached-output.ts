import type { Context } from '../context';
import type { CacheableCommand } from './output-cache';

export interface CommandOutput {
  readonly text: string;
  readonly isCached: boolean;
}

/**
 * Returns an earlier run's output if nothing that it depends on has changed. Otherwise runs the command and caches it.
 */
export async function cachedOutput(
  cacheable: CacheableCommand,
  run: () => Promise<string>,
  context: Context,
): Promise<CommandOutput> {
  const { cacheFolder, bypassCache } = context;
  // Most runs have no such command, so the store is loaded on demand.
  const file = cacheFolder && (await (await import('./output-cache')).openCacheFile(cacheable, cacheFolder, context));
  const cached = file && !bypassCache ? await file.read() : undefined;
  if (cached !== undefined) {
    context.log('debug', `Using what ${cacheable.owner.type} answered in an earlier run.`);
    return { text: cached, isCached: true };
  }
  const text = await run();
  if (file) await file.write(text);
  return { text, isCached: false };
}
