import { findConflicts } from '../../../document/conflicts';
import { groupKindOf, type Instance } from '../../../document/document';
import { includeModel } from '../../../document/include';
import { placeAt, within, writtenAt, type Origin } from '../../../document/origin';
import { validateWritten } from '../../../document/validate-written';
import type { Diagnostic } from '../../../problem/diagnostic';
import { keyProperties } from '../../../schema/keys';
import { unknownProperty } from '../../../schema/problem';
import { describeProperties } from '../../../schema/properties';
import type { SchemaProblem } from '../../../schema/validate';
import { facetsAt, propertyNames } from '../../../schema/walk';
import { readModel } from '../../../text/read-model';
import { formatJson, tryParseJson } from '../../../value/json';
import { EMPTY_MAP, kindOf, type ValueMap } from '../../../value/value';
import { fixOf, insertEntry, replaceKey, replaceValue, type Fix } from '../edits';
import { placeholderFor } from '../placeholder';
import type { TypeIndex } from '../type-index';
import { subjectsIn, type Subject, type Unit } from '../unit';

/** Adds or removes the quotes of a number or a boolean. */
function conversion(origin: Origin, types: readonly string[]): Fix | undefined {
  const value = writtenAt(origin) ?? null;
  if (['integer', 'float', 'boolean'].includes(kindOf(value)) && types.includes('string')) {
    const { range } = placeAt(origin);
    const text = formatJson(origin.parsed.source.text.slice(range.start, range.end));
    return fixOf('Put it in quotes', { range, text });
  }
  const bare = typeof value === 'string' ? tryParseJson(value.toLowerCase()) : undefined;
  if (bare === undefined || typeof bare === 'string') return undefined;
  const kind = kindOf(bare);
  const fits = types.includes(kind) || (types.includes('number') && (kind === 'integer' || kind === 'float'));
  return fits ? fixOf('Remove the quotes', replaceValue(origin, bare)) : undefined;
}

function fixFor(problem: SchemaProblem, origin: Origin, schema: ValueMap): Fix | undefined {
  const { code, suggestion, property, types = [], path } = problem;
  if (suggestion !== undefined) {
    const replace = code === 'unknown-property' ? replaceKey : replaceValue;
    return fixOf(`Change to '${suggestion}'`, replace(origin, suggestion));
  }
  if (property === undefined) return code === 'wrong-type' ? conversion(origin, types) : undefined;
  const row = describeProperties(schema, path).find(({ name }) => name === property);
  return fixOf(`Add '${property}'`, insertEntry(origin, property, row ? placeholderFor(row) : ''));
}

/** If a schema does not mention other properties they pass validation, but the resource probably ignores them. */
function undeclared(schema: ValueMap, properties: ValueMap): SchemaProblem[] {
  const facets = facetsAt(schema, []);
  const names = propertyNames(facets);
  const others = ['additionalProperties', 'patternProperties', 'unevaluatedProperties'];
  if (names.length === 0 || facets.some((facet) => others.some((keyword) => facet.has(keyword)))) return [];
  const strangers = [...properties.keys()].filter((name) => !names.includes(name) && !name.startsWith('_'));
  return strangers.map((name) => unknownProperty([name], names));
}

/**
 * Whether schema violations are errors. An export needs no properties, and an adapter with its own validation may
 * accept more than the schema.
 */
function isEnforced({ instance, known, members }: Subject, types: TypeIndex): boolean {
  if (!instance.properties || members.length === 0) return false;
  const adapter = known?.entry.requireAdapter;
  if (adapter === undefined) return true;
  const manifest = types.choose({ type: adapter })?.entry.manifest;
  return manifest !== undefined && manifest.validate === undefined;
}

function schemaProblems(subject: Subject, types: TypeIndex): Diagnostic[] {
  const { instance, known, child } = subject;
  const { properties = EMPTY_MAP } = instance;
  const base = within(instance.origin, 'properties');
  if (groupKindOf(instance.type) === 'include') {
    const reading = readModel(includeModel, properties, base.parsed, base.path);
    return reading.ok ? [] : [...reading.diagnostics];
  }
  const schema = known?.schema;
  if (!schema || child?.kind === 'group') return [];
  const describe =
    (severity: Diagnostic['severity']) =>
    (problem: SchemaProblem): Diagnostic => {
      const { code, message, hint, path } = problem;
      const origin = within(base, ...path);
      const isAbsent = writtenAt(origin) === undefined;
      const place = isAbsent
        ? placeAt(within(instance.origin, 'type'))
        : placeAt(origin, code.endsWith('-property') ? 'key' : 'value');
      return { severity, code, message, hint, place, fix: fixFor(problem, origin, schema) };
    };
  return [
    ...validateWritten(schema, properties).map(describe(isEnforced(subject, types) ? 'error' : 'warning')),
    ...undeclared(schema, properties).map(describe('warning')),
  ];
}

export async function propertyProblems(unit: Unit, types: TypeIndex): Promise<Diagnostic[]> {
  const keysOf = (instance: Instance): Promise<string[]> => {
    const schema = types.choose(instance)?.schema;
    return Promise.resolve(schema ? keyProperties(schema) : []);
  };
  const members = unit.subjects.flatMap((subject) => (subject.child?.kind === 'group' ? [] : subject.members));
  const conflicts = await findConflicts(members, keysOf);
  return [...subjectsIn(unit).flatMap((subject) => schemaProblems(subject, types)), ...conflicts];
}
