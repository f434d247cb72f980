import type { z } from 'zod';
import type { diagnosticModel, placeModel, rangeModel, textEditModel } from './diagnostic-model';

/** Offsets into a text, in UTF-16 units. The end is exclusive. */
export type Range = z.output<typeof rangeModel>;
export type TextEdit = z.output<typeof textEditModel>;
export type Place = z.output<typeof placeModel>;

/** A problem as a value: a squiggle in the editor, and a few lines in the terminal. */
export type Diagnostic = z.output<typeof diagnosticModel>;

export type OnWarning = (warning: Diagnostic) => void;

export const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

export const isPastLimit = ({ code }: Diagnostic): boolean => code === 'limit';

export const formatPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

/** One line: the place, the cause, and what to do. */
export function summarize({ place, message, hint }: Diagnostic): string {
  return [place && `${formatPlace(place)}:`, message, hint].filter(Boolean).join(' ');
}

/** Sends each warning to a log, as one line. */
export const warningsTo =
  (log: (level: 'warn', text: string) => void): OnWarning =>
  (warning) =>
    log('warn', summarize(warning));
