import type { Diagnostic } from '../problem/diagnostic';
import { placeIn, type Source } from './source';

/** How Western letters and signs look when their UTF-8 is read as Windows-1252. */
const MISREAD_UTF8 = /[ÂÃ][\u0080-\uffff]|â[€‚]/;
/** Western text has few such characters in a row. Cyrillic, Greek and Asian code pages have little else. */
const OTHER_CODE_PAGE = /[\u0080-\uffff]{4}/;
/** What a decoder puts in the place of bytes that are not valid in its encoding. */
const REPLACEMENT_CHARACTER = /\ufffd/;

const FALLBACK = 'is not valid UTF-8, so it is read as Windows-1252, but this looks like';

function signsOfMisreading({ encoding }: Source): [sign: RegExp, fault: string][] {
  if (encoding === undefined || encoding === 'utf-8') return [];
  if (encoding !== 'windows-1252') {
    const name = encoding === 'utf-8-bom' ? 'UTF-8' : 'UTF-16';
    return [[REPLACEMENT_CHARACTER, `starts as ${name}, but has bytes here that are not, and are read as U+FFFD`]];
  }
  return [
    [MISREAD_UTF8, `${FALLBACK} UTF-8`],
    [OTHER_CODE_PAGE, `${FALLBACK} another code page`],
  ];
}

/** One warning if the text looks garbled by its decoding, which never fails, and otherwise none. */
export function encodingWarnings(source: Source): Diagnostic[] {
  for (const [sign, fault] of signsOfMisreading(source)) {
    const found = sign.exec(source.text);
    if (!found) continue;
    // The line may hold a secret, so it is not quoted.
    const place = placeIn(
      { ...source, confidential: true },
      { start: found.index, end: found.index + found[0].length },
    );
    const hint = 'Save the whole file as UTF-8.';
    return [{ severity: 'warning', code: 'doubtful-encoding', message: `The file ${fault}.`, place, hint }];
  }
  return [];
}
