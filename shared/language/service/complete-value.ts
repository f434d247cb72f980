import { GROUP_TYPES } from '../../document/document';
import { writtenAt } from '../../document/origin';
import { DOCUMENT_SCHEMA_URI } from '../../document/schema-uri';
import { quoteString } from '../../expression/tokens';
import { sameType } from '../../manifest/type-name';
import { parseVersion } from '../../manifest/version';
import { facetsAt, keywordOf, listedValues, typesOf } from '../../schema/walk';
import { formatJson } from '../../value/json';
import { formatPath, isList, isMap, type Value } from '../../value/value';
import { escapedFor, parentOf, scalarText } from '../analysis/edits';
import type { KnownType } from '../analysis/known-type';
import { rangeAround, snippetText, type Completion } from './completion';
import { hasMarker, type Cursor, type TextCursor } from './cursor';
import { typeHelp } from './help';
import type { SchemaContext } from './schema-at';

export type Choice = Pick<Completion, 'kind' | 'detail' | 'help' | 'isDeprecated'> & {
  readonly value: Value;
  readonly label?: string;
};

const typeChoice = ({ entry }: KnownType): Choice => ({
  value: entry.type,
  kind: 'type',
  detail: entry.version,
  help: typeHelp(entry),
  isDeprecated: entry.deprecationMessage !== undefined,
});

function typeChoices({ types }: Cursor, { adapter }: SchemaContext): Choice[] {
  if (!adapter) {
    const groups = Object.values(GROUP_TYPES).filter((type) => types.versionsOf(type).length === 0);
    return [...types.latest.map(typeChoice), ...groups.map((value): Choice => ({ value, kind: 'type' }))];
  }
  const adapted = types.latest.filter(({ entry }) => entry.requireAdapter !== undefined);
  const own = adapted.filter(({ entry }) => sameType(entry.requireAdapter ?? '', adapter.instance.type));
  return (own.length > 0 ? own : adapted).map(typeChoice);
}

function versionChoices({ types }: Cursor, type: string): Choice[] {
  return types.versionsOf(type).flatMap(({ entry: { version } }): Choice[] => {
    if (parseVersion(version).kind !== 'semantic') return [{ value: version, kind: 'value' }];
    return [
      { value: `^${version}`, kind: 'value', detail: 'or a later compatible one' },
      { value: `=${version}`, kind: 'value', detail: 'exactly' },
    ];
  });
}

/** Dependencies are written with `resourceId()`, which Microsoft's engine needs. */
function dependencyChoices({ unit, origin }: Cursor, { analyzed }: SchemaContext): Choice[] {
  const entries = writtenAt(parentOf(origin));
  const taken = new Set(isList(entries) ? entries : []);
  return unit.graph.instances.flatMap(({ instance, name }): Choice[] => {
    const value = `[resourceId('${instance.type}', ${quoteString(name)})]`;
    const isOffered = instance !== analyzed?.instance && !hasMarker(name) && !taken.has(value) && !taken.has(name);
    return isOffered ? [{ value, label: name, kind: 'instance', detail: instance.type }] : [];
  });
}

export function schemaChoices({ schema, path }: SchemaContext): Choice[] {
  const facets = schema ? facetsAt(schema, path) : [];
  const usual = keywordOf(facets, 'default');
  const values = [...listedValues(facets), ...(typesOf(facets).includes('boolean') ? [true, false] : []), usual];
  return [...new Set(values)].flatMap((value): Choice[] =>
    value === undefined || isList(value) || isMap(value)
      ? []
      : [{ value, kind: 'value', detail: value === usual ? 'default' : undefined }],
  );
}

/** The values that make sense at a place in a configuration. */
export function choicesAt(cursor: Cursor, schemaContext: SchemaContext): Choice[] {
  const { instancePath, analyzed, path } = schemaContext;
  if (!analyzed && formatPath(path) === '$schema') return [{ value: DOCUMENT_SCHEMA_URI, kind: 'value' }];
  if (instancePath?.[0] === 'dependsOn' && instancePath.length === 2) return dependencyChoices(cursor, schemaContext);
  switch (formatPath(instancePath ?? [])) {
    case 'type':
      return typeChoices(cursor, schemaContext);
    case 'requireVersion':
    case 'apiVersion':
      return versionChoices(cursor, analyzed?.instance.type ?? '');
    case 'directives.requireAdapter':
      return cursor.types.latest.filter(({ entry }) => entry.kind === 'adapter').map(typeChoice);
    default:
      return schemaChoices(schemaContext);
  }
}

export function completeValue(cursor: TextCursor, choices: readonly Choice[]): Completion[] {
  const { text, offset, typed, origin, isJson } = cursor;
  const range = rangeAround(text, offset, typed.length);
  const isQuoted = /["']/.test(text.charAt(range.start - 1));
  return choices.flatMap(({ value, label, ...choice }) => {
    const shown = typeof value === 'string' ? value : formatJson(value);
    if (isQuoted && typeof value !== 'string') return [];
    const written = isQuoted ? escapedFor(origin, shown) : isJson ? formatJson(value) : scalarText(origin, value);
    return [{ ...choice, label: label ?? shown, range, snippet: snippetText(written) }];
  });
}
