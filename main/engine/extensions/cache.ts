import type { ExtensionEntry } from '#shared/manifest/entry';
import type { CacheStep } from '#shared/manifest/extension-manifest';
import type { Context } from '../context';
import { warnOnFailure } from '../process/warn-on-failure';
import { invokeExtension } from './invoke-extension';

export const runCacheStep = (extension: ExtensionEntry, step: CacheStep, context: Context): Promise<unknown> =>
  invokeExtension(extension, extension.manifest.cache?.[step], {}, context);

/** A cache only saves time, so one that cannot be made does not stop the run. */
export async function initCaches(extensions: readonly ExtensionEntry[], context: Context): Promise<void> {
  for (const extension of extensions.filter(({ manifest }) => manifest.cache?.init)) {
    await warnOnFailure(runCacheStep(extension, 'init', context), 'An extension could not make its cache.', context);
  }
}
