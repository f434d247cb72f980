import { z } from 'zod';
import { looseModel, numeric } from '../value/model';

const count = numeric(z.int().nonnegative());

/** Offsets into a text, in UTF-16 units. The end is exclusive. */
export const rangeModel = looseModel({ start: count, end: count });
export type Range = z.output<typeof rangeModel>;

const textEditModel = looseModel({ range: rangeModel, text: z.string() });
export type TextEdit = z.output<typeof textEditModel>;

const placeModel = looseModel({
  file: z.string(),
  line: count.describe('Counted from 1.'),
  column: count.describe('Counted from 1.'),
  range: rangeModel,
  excerpt: z.string().optional().describe('The source line. Absent where it might hold a secret.'),
});
export type Place = z.output<typeof placeModel>;

/** A problem as a value: a squiggle in the editor, and a few lines in the terminal. */
export const diagnosticModel = looseModel({
  severity: z.enum(['error', 'warning', 'info']),
  code: z.string().describe('A stable name for the kind of problem, such as unknown-key.'),
  message: z.string().describe('The cause, in whole sentences.'),
  place: placeModel.optional(),
  hint: z.string().optional().describe('What to do next.'),
  fix: looseModel({ title: z.string(), edits: z.array(textEditModel) }).optional(),
});
export type Diagnostic = z.output<typeof diagnosticModel>;

export const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

export const formatPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

/** One line: the place, the cause, and what to do. */
export function summarize({ place, message, hint }: Diagnostic): string {
  return [place && `${formatPlace(place)}:`, message, hint].filter(Boolean).join(' ');
}
