import { z } from 'zod';
import { looseModel, numeric } from '../value/model';

const count = numeric(z.int().nonnegative());

export const rangeModel = looseModel({ start: count, end: count });

export const textEditModel = looseModel({ range: rangeModel, text: z.string() });

export const placeModel = looseModel({
  file: z.string(),
  line: count.describe('Counted from 1.'),
  column: count.describe('Counted from 1.'),
  range: rangeModel,
  excerpt: z.string().optional().describe('The source line. Absent where it might hold a secret.'),
});

export const diagnosticModel = looseModel({
  severity: z.enum(['error', 'warning', 'info']),
  code: z.string().describe('A stable name for the kind of problem, such as unknown-key.'),
  message: z.string().describe('The cause, in whole sentences.'),
  place: placeModel.optional(),
  hint: z.string().optional().describe('What to do next.'),
  fix: looseModel({ title: z.string(), edits: z.array(textEditModel) }).optional(),
});
