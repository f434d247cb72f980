import { extname, resolve } from 'node:path';
import type { InstalledExtensions } from '#shared/manifest/entry';
import { summarize, type Diagnostic } from '#shared/problem/diagnostic';
import { placeIn, type Source } from '#shared/text/source';
import type { Context } from '../context';
import { importFile } from '../extensions/import';
import { readTextFile } from './read-text-file';

/** How Western letters and signs look when their UTF-8 is read as Windows-1252. */
const MISREAD_UTF8 = /[ÂÃ][\u0080-\uffff]|â[€‚]/;
/** Western text has few such characters in a row. Cyrillic, Greek and Asian code pages have little else. */
const OTHER_CODE_PAGE = /[\u0080-\uffff]{4}/;

/** Warns if a text that was decoded as Windows-1252 looks like another encoding. Decoding itself never fails. */
function encodingWarning(source: Source): Diagnostic | undefined {
  if (source.encoding !== 'windows-1252') return undefined;
  const mixed = MISREAD_UTF8.exec(source.text);
  const found = mixed ?? OTHER_CODE_PAGE.exec(source.text);
  if (!found) return undefined;
  return {
    severity: 'warning',
    code: 'doubtful-encoding',
    message: `The file is not valid UTF-8, so it is read as Windows-1252, but this looks like ${mixed ? 'UTF-8' : 'another code page'}.`,
    place: placeIn(source, { start: found.index, end: found.index + found[0].length }),
    hint: 'Save the whole file as UTF-8.',
  };
}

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
  const source = await readTextFile(path, context);
  const warning = encodingWarning(source);
  if (warning) context.log('warn', summarize(warning));
  return source;
}
