import { describeProperties } from '../../schema/properties';
import type { InspectionInput } from '../analysis/inspect';
import { siteAt } from '../analysis/sites';
import { completeExpression } from './complete-expression';
import { completeKey } from './complete-key';
import { choicesAt, completeValue, schemaChoices } from './complete-value';
import type { Completion } from './completion';
import { cursorAt, type TextCursor } from './cursor';
import { describedAt, type Described } from './schema-at';

export function completeBySchema(
  cursor: TextCursor,
  described: Described,
  values = schemaChoices(described),
): Completion[] {
  // A lone word on a line of YAML could become a key or stay a value. The schema decides.
  const { schema, path } = described;
  const takesKeys = cursor.part === 'key' && schema !== undefined && describeProperties(schema, path).length > 0;
  return takesKeys ? completeKey(cursor, described) : completeValue(cursor, values);
}

/** The completions at the offset, most likely first. The editor filters them by what has been typed. */
export async function completionsAt(input: InspectionInput, offset: number): Promise<Completion[]> {
  const cursor = await cursorAt(input, offset);
  if (!cursor) return [];
  const site = siteAt(cursor.unit.sites, cursor.origin);
  if (site) return completeExpression(cursor, site);
  const described = describedAt(cursor.unit, cursor.origin);
  return completeBySchema(cursor, described, choicesAt(cursor, described));
}

/** The type of the instance in whose properties the offset is, if its schema is not known. */
export async function typeAt(input: InspectionInput, offset: number): Promise<string | undefined> {
  const cursor = await cursorAt(input, offset);
  const described = cursor && describedAt(cursor.unit, cursor.origin);
  return described?.schema ? undefined : described?.subject?.instance.type;
}
