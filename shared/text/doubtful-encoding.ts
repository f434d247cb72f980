import type { Diagnostic } from '../problem/diagnostic';
import { placeIn, type Source } from './source';

/** How Western letters and signs look when their UTF-8 is read as Windows-1252. */
const MISREAD_UTF8 = /[ÂÃ][\u0080-\uffff]|â[€‚]/;
/** Western text has few such characters in a row. Cyrillic, Greek and Asian code pages have little else. */
const OTHER_CODE_PAGE = /[\u0080-\uffff]{4}/;

/** Warns if a text that was decoded as Windows-1252 looks like another encoding. Decoding itself never fails. */
export function doubtfulEncoding(source: Source): Diagnostic | undefined {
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
