import type { Diagnostic, Place } from '../problem/diagnostic';
import { errorDiagnostic } from '../problem/failure';
import type { ParsedText, Part } from '../text/parse';
import { valueAt, type Path, type Value } from '../value/value';

/** A path into a parsed text. A group's document has its parent's text and a longer path. */
export interface Origin {
  readonly parsed: ParsedText;
  readonly path: Path;
}

export const within = ({ parsed, path }: Origin, ...steps: Path): Origin => ({ parsed, path: [...path, ...steps] });

export const writtenAt = ({ parsed, path }: Origin): Value | undefined => valueAt(parsed.value, path);

export const placeAt = ({ parsed, path }: Origin, part?: Part): Place => parsed.placeOf(path, part);

export const errorAt = (origin: Origin, code: string, message: string, hint?: string): Diagnostic =>
  errorDiagnostic(code, message, { place: placeAt(origin), hint });

export const warningAt = (origin: Origin, code: string, message: string, hint?: string): Diagnostic => ({
  ...errorAt(origin, code, message, hint),
  severity: 'warning',
});
