import { describeProperties } from '../../schema/properties';
import { expressionAt } from '../analysis/expression-locations';
import type { InspectionInput } from '../analysis/inspect';
import { completeExpression } from './complete-expression';
import { completeKey } from './complete-key';
import { choicesAt, completeValue, schemaChoices } from './complete-value';
import type { Completion } from './completion';
import { cursorAt, type TextCursor } from './cursor';
import { schemaContextAt, type SchemaContext } from './schema-at';

export function completeBySchema(
  cursor: TextCursor,
  schemaContext: SchemaContext,
  values = schemaChoices(schemaContext),
): Completion[] {
  // A lone word on a line of YAML could become a key or stay a value. The schema decides.
  const { schema, path } = schemaContext;
  const takesKeys = cursor.part === 'key' && schema !== undefined && describeProperties(schema, path).length > 0;
  return takesKeys ? completeKey(cursor, schemaContext) : completeValue(cursor, values);
}

/** The completions at the offset, most likely first. The editor filters them by what has been typed. */
export async function completionsAt(input: InspectionInput, offset: number): Promise<Completion[]> {
  const cursor = await cursorAt(input, offset);
  if (!cursor) return [];
  const location = expressionAt(cursor.unit.expressions, cursor.origin);
  if (location) return completeExpression(cursor, location);
  const schemaContext = schemaContextAt(cursor.unit, cursor.origin);
  return completeBySchema(cursor, schemaContext, choicesAt(cursor, schemaContext));
}

/** The type of the instance in whose properties the offset is, if its schema is not known. */
export async function typeAt(input: InspectionInput, offset: number): Promise<string | undefined> {
  const cursor = await cursorAt(input, offset);
  const schemaContext = cursor && schemaContextAt(cursor.unit, cursor.origin);
  return schemaContext?.schema ? undefined : schemaContext?.analyzed?.instance.type;
}
