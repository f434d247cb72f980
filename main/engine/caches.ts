import type { CacheStep } from '#shared/manifest/extension-manifest';
import { adaptersAmong } from '#shared/manifest/listing';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { clearCacheFiles } from './cache-file';
import { listAdapted } from './catalog/adapter-list';
import { discover, discoverExtensions } from './catalog/discover';
import type { Context } from './context';
import { runCacheStep } from './extensions/cache';
import { installedTypes } from './resource/installed-types';

/** Runs each adapter listing and schema command whose output is not cached yet. */
async function fillOwnCache(context: Context): Promise<void> {
  const catalog = await discover(context);
  for (const adapter of adaptersAmong(catalog.resources)) await listAdapted(adapter, context);
  await installedTypes(catalog, context);
}

/** Runs the step on each extension's cache, and then on our own. A failure does not stop the others. */
export async function runCacheCommand(step: CacheStep, context: Context): Promise<void> {
  const causes: Diagnostic[] = [];
  for (const extension of (await discoverExtensions(context)).extensions) {
    await runCacheStep(extension, step, context).catch((error: unknown) => {
      if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
      causes.push(...error.diagnostics);
    });
  }
  if (step !== 'init') await clearCacheFiles(context);
  if (step !== 'clear') await fillOwnCache(context);
  if (causes.length > 0) throw new Failure('failed', causes);
}
