import { mapSchemas } from '../schema/subschemas';
import { requiredNames } from '../schema/walk';
import { PATTERN_RULE } from '../value/model';
import { EMPTY_MAP, valueAt, withEntry, without, type ValueMap } from '../value/value';
import { extended, ID_PREFIX, type SchemaSet } from './canonical';

export const SCHEMA_FORMS = ['canonical', 'bundled', 'vscode'] as const;
export type SchemaForm = (typeof SCHEMA_FORMS)[number];

/** The keywords to print first. The others follow in alphabetical order, and `$defs` comes last. */
const LEADING = ['$schema', '$id', '$ref', 'title', 'description', 'type', 'required', 'properties'];

function inStableOrder(schema: ValueMap): ValueMap {
  const rank = (key: string): string =>
    LEADING.includes(key) ? ` ${LEADING.indexOf(key)}` : key === '$defs' ? '~' : key;
  return new Map([...schema].sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1)));
}

function nameReferredTo(schema: ValueMap): string | undefined {
  const reference = schema.get('$ref');
  return typeof reference === 'string' && reference.startsWith(ID_PREFIX)
    ? reference.slice(ID_PREFIX.length)
    : undefined;
}

/** The schemas that one refers to, directly or not, in the order of their names. */
function neededBy(name: string, set: SchemaSet): [string, ValueMap][] {
  const found = new Set([name]);
  for (const each of found) {
    mapSchemas(set.get(each) ?? EMPTY_MAP, (schema) => {
      found.add(nameReferredTo(schema) ?? name);
      return schema;
    });
  }
  return [...set].filter(([other]) => other !== name && found.has(other)).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Adds VS Code's own keywords: Markdown hovers, deprecation messages, and a snippet of the required keys. */
function withEditorKeywords(schema: ValueMap): ValueMap {
  const description = schema.get('description');
  const rule = schema.get(PATTERN_RULE);
  const needed = schema.has('properties') ? requiredNames([schema]) : [];
  const isText = (key: string): boolean => valueAt(schema, ['properties', key, 'type']) === 'string';
  // After '^', VS Code inserts the text without quotes.
  const body = new Map(needed.map((key, index) => [key, `${isText(key) ? '' : '^'}$${index + 1}`]));
  return extended(schema, {
    markdownDescription: typeof description === 'string' ? description.replace(/[\\*_<>[\]`]/g, '\\$&') : undefined,
    patternErrorMessage: typeof rule === 'string' ? `The value ${rule}.` : undefined,
    deprecationMessage: schema.get('deprecated') === true ? (description ?? 'This is deprecated.') : undefined,
    defaultSnippets:
      needed.length > 0 && !needed.includes('$schema') ? [{ label: needed.join(', '), body }] : undefined,
  });
}

function withDefinitions(root: ValueMap, definitions: readonly [string, ValueMap][]): ValueMap {
  return definitions.length > 0 ? withEntry(root, '$defs', new Map(definitions)) : root;
}

/** VS Code follows a pointer into the same file, but would try to download an `$id`. */
function forEditors(name: string, set: SchemaSet): ValueMap {
  const withPointer = (schema: ValueMap): ValueMap => {
    const target = nameReferredTo(schema);
    return target === undefined ? schema : withEntry(schema, '$ref', target === name ? '#' : `#/$defs/${target}`);
  };
  const parts = neededBy(name, set).map(([other, schema]): [string, ValueMap] => [
    other,
    without(schema, '$id', '$schema'),
  ]);
  const whole = withDefinitions(without(set.get(name) ?? EMPTY_MAP, '$id'), parts);
  return mapSchemas(whole, (schema) => withEditorKeywords(withPointer(schema)));
}

const FORMS: Record<SchemaForm, (name: string, set: SchemaSet) => ValueMap> = {
  canonical: (name, set) => set.get(name) ?? EMPTY_MAP,
  bundled: (name, set) =>
    withDefinitions(
      set.get(name) ?? EMPTY_MAP,
      neededBy(name, set).map(([other, schema]) => [ID_PREFIX + other, schema]),
    ),
  vscode: forEditors,
};

export const schemaInForm = (name: string, form: SchemaForm, set: SchemaSet): ValueMap =>
  mapSchemas(FORMS[form](name, set), (schema) => inStableOrder(without(schema, PATTERN_RULE)));
