import { describeProperties } from '../../schema/properties';
import type { InspectionInput } from '../inspect';
import { siteAt } from '../sites';
import { completeExpression } from './complete-expression';
import { completeKey } from './complete-key';
import { completeValue } from './complete-value';
import type { Completion } from './completion';
import { cursorAt } from './cursor';
import { describedAt } from './schema-at';

/** What may be typed at the offset, the likeliest first. The editor narrows the list by what has been typed. */
export async function completionsAt(input: InspectionInput, offset: number): Promise<Completion[]> {
  const cursor = await cursorAt(input, offset);
  if (!cursor) return [];
  const site = siteAt(cursor.unit.sites, cursor.origin);
  if (site) return completeExpression(cursor, site);
  const described = describedAt(cursor.unit, cursor.origin);
  // A word alone on a line of YAML could become a key or stay a value. The schema tells which.
  const { schema, path } = described;
  const takesKeys = cursor.part === 'key' && schema !== undefined && describeProperties(schema, path).length > 0;
  return (takesKeys ? completeKey : completeValue)(cursor, described);
}
