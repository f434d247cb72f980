import type { Origin } from '../../document/origin';
import type { Diagnostic, Range } from '../../problem/diagnostic';
import { parseText, type ParsedText } from '../../text/parse';
import { placeIn } from '../../text/source';
import { offsetsInString } from '../../text/string-range';

interface InlineText extends ParsedText {
  readonly isInline: true;
}

export const isInline = (parsed: ParsedText): boolean => 'isInline' in parsed;

/** Parses a document that is a string inside another document. All its positions point into the outer text. */
export function parseInline({ parsed: outer, path }: Origin, text: string): InlineText {
  const { source } = outer;
  const inner = parseText({ ...source, text });
  const scalar = outer.rangeOf(path);
  const offsets = offsetsInString(source.text, scalar);
  const outward = ({ start, end }: Range): Range => ({
    start: offsets[start] ?? scalar.end,
    end: offsets[end] ?? scalar.end,
  });
  const moved = ({ place, ...rest }: Diagnostic): Diagnostic => ({
    ...rest,
    place: place && placeIn(source, outward(place.range)),
  });
  const rangeOf: ParsedText['rangeOf'] = (at, part) => outward(inner.rangeOf(at, part));
  return {
    ...inner,
    isInline: true,
    source,
    diagnostics: inner.diagnostics.map(moved),
    rangeOf,
    placeOf: (at, part) => placeIn(source, rangeOf(at, part)),
  };
}
