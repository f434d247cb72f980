// Generated text files for `checkEditProperties`. Every line that an instance may change holds the word "mine".
import fc from 'fast-check';

/** Written as one byte, which is not valid UTF-8. */
export const STRAY = '\u00a4';

const ENCODINGS = {
  'utf-8': (text: string) =>
    Buffer.from(Buffer.from(text).toString('latin1').replaceAll(`\xc2${STRAY}`, STRAY), 'latin1'),
  'utf-8-bom': (text: string) => ENCODINGS['utf-8'](`\ufeff${text}`),
  'utf-16le': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'windows-1252': (text: string) => Buffer.from(text, 'latin1'),
};

const layouts = fc.record({
  encoding: fc.constantFrom('utf-8', ...Object.keys(ENCODINGS)),
  lineEnds: fc.constantFrom(['\n'], ['\r\n'], ['\n', '\r\n', '\n']),
  hasFinalLineEnd: fc.boolean(),
});

/** A few of these pieces, none twice. */
export const someOf = (pieces: string[]) => fc.shuffledSubarray(pieces, { maxLength: Math.min(3, pieces.length) });

/**
 * The text in any encoding and with any line ends, for an `EditCase`.
 * @param later What somebody replaces later on, and with what.
 * @param ignored What an edit may change in the lines of others, such as a comma.
 */
export const awkwardFile = (text: string, later: readonly [string, string], ignored = /$^/g) =>
  layouts.map(({ encoding, lineEnds, hasFinalLineEnd }) => {
    const lines = text.replace(/\n$/, '').split('\n');
    const ended = lines.map((line, index) => line + lineEnds[index % lineEnds.length]).join('');
    const unit = encoding === 'utf-16le' ? 'utf16le' : 'latin1';
    return {
      before: ENCODINGS[encoding](hasFinalLineEnd ? ended : ended.replace(/\r?\n$/, '')),
      laterEdit: (bytes: Buffer) => Buffer.from(bytes.toString(unit).replace(...later), unit),
      // The last line may gain or lose its line end, when a line after it comes or goes.
      unmanaged: (bytes: Buffer) =>
        bytes
          .toString(unit)
          .replace(/^.*mine.*(?:\r?\n|$)/gim, '')
          .replace(ignored, '')
          .replace(/[\r\n]+$/, ''),
    };
  });
