import { writtenAt } from '../../document/origin';
import { describeProperties, type PropertyDescription } from '../../schema/properties';
import { facetsAt, isMarked } from '../../schema/walk';
import { startOfLine } from '../../text/edit/lines';
import { isMap } from '../../value/value';
import { rangeAround, snippetText, type Completion } from './completion';
import type { TextCursor } from './cursor';
import { propertyHelp } from './help';
import { propertiesSchemaOf, type SchemaContext } from './schema-at';

const mainType = ({ types }: PropertyDescription): string | undefined => types.find((type) => type !== 'null');

/** The JSON snippet for a key's value, with the tab stop in it. */
function jsonValue(row: PropertyDescription, stop: string): string {
  const type = mainType(row);
  if (type === 'string') return `"${stop}"`;
  return type === 'array' ? `[${stop}]` : type === 'object' ? `{${stop}}` : stop;
}

/** The YAML snippet for the value of a key that is indented by `margin`. */
function yamlValue(row: PropertyDescription, stop: string, margin: string): string {
  const type = mainType(row);
  return type === 'array' ? `\n${margin}  - ${stop}` : type === 'object' ? `\n${margin}  ${stop}` : ` ${stop}`;
}

/** The snippet for a key's value. For an instance's `properties` it includes the required properties. */
function valueSnippet(
  row: PropertyDescription,
  required: readonly PropertyDescription[],
  { isJson }: TextCursor,
  margin: string,
): string {
  if (isJson) {
    const lines = required.map(
      (property, at) => `"${snippetText(property.name)}": ${jsonValue(property, `$${at + 1}`)}`,
    );
    return lines.length > 0 ? ` { ${lines.join(', ')} }` : ` ${jsonValue(row, '$0')}`;
  }
  const inner = `${margin}  `;
  const lines = required.map(
    (property, at) => `\n${inner}${snippetText(property.name)}:${yamlValue(property, `$${at + 1}`, inner)}`,
  );
  return lines.length > 0 ? lines.join('') : yamlValue(row, '$0', margin);
}

/** How the key under the cursor is written so far. */
function keyLayout(cursor: TextCursor) {
  const { text, offset, typed, isJson } = cursor;
  const word = rangeAround(text, offset, typed.length);
  const quote = /["']/.exec(text.charAt(word.start - 1))?.[0];
  const range = quote && text[word.end] === quote ? { ...word, end: word.end + 1 } : word;
  const lead = text.slice(startOfLine(text, offset), word.start - (quote ? 1 : 0)).trimStart();
  return {
    range,
    hasValue: /^[ \t]*:/.test(text.slice(range.end, range.end + 80)),
    written: (name: string): string => (quote ? name + quote : isJson ? `"${name}"` : name),
    /** Absent in flow style, which has no indented values. */
    margin: /^[- ]*$/.test(lead) ? ' '.repeat(lead.length) : undefined,
  };
}

/** Completes the keys that the object lacks: required ones first, read-only and deprecated ones last. */
export function completeKey(cursor: TextCursor, { schema, path, analyzed, instancePath }: SchemaContext): Completion[] {
  if (!schema) return [];
  const written = writtenAt(cursor.origin);
  const { range, hasValue, margin, written: spell } = keyLayout(cursor);
  const isDeprecated = ({ name }: PropertyDescription): boolean =>
    isMarked(facetsAt(schema, [...path, name]), 'deprecated');
  const rank = (row: PropertyDescription): number => (row.required ? 0 : row.readOnly || isDeprecated(row) ? 2 : 1);
  const typeSchema = instancePath?.length === 0 ? analyzed && propertiesSchemaOf(analyzed) : undefined;
  const ofType = typeSchema ? describeProperties(typeSchema) : [];
  return describeProperties(schema, path)
    .filter(({ name }) => !isMap(written) || !written.has(name))
    .sort((a, b) => rank(a) - rank(b))
    .map((row) => {
      const required = row.name === 'properties' ? ofType.filter((property) => property.required) : [];
      const value = cursor.isJson || margin !== undefined ? valueSnippet(row, required, cursor, margin ?? '') : ' $0';
      return {
        label: row.name,
        kind: 'property',
        detail: row.type + (row.required ? ', required' : row.readOnly ? ', read-only' : ''),
        help: propertyHelp(row),
        isDeprecated: isDeprecated(row),
        range,
        snippet: spell(snippetText(row.name)) + (hasValue ? '' : `:${value}`),
        retriggers: !hasValue,
      };
    });
}
