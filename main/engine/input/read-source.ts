import { extname, resolve } from 'node:path';
import type { InstalledExtensions } from '#shared/manifest/entry';
import type { Source } from '#shared/text/source';
import type { Context } from '../context';
import { importFile } from '../extensions/import';
import { readTextFile, warnIfGarbled } from './read-text-file';

/** Reads a document or a parameter file: through the first import extension that can convert it, through Bicep, or else as it is. */
export async function readSource(path: string, catalog: InstalledExtensions, context: Context): Promise<Source> {
  const fileExtension = extname(path).slice(1);
  for (const extension of catalog.extensions) {
    if (!extension.manifest.import?.fileExtensions.includes(fileExtension)) continue;
    const text = await importFile(resolve(context.cwd, path), extension, catalog, context);
    if (text !== undefined) return { file: path, text };
  }
  if (fileExtension === 'bicep' || fileExtension === 'bicepparam') {
    return (await import('./bicep')).compileBicep(path, fileExtension, context);
  }
  return warnIfGarbled(await readTextFile(path, context), context);
}
