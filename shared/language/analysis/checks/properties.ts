import { findConflicts } from '../../../document/conflicts';
import { groupKindOf, type Instance } from '../../../document/document';
import type { ExpandedInstance } from '../../../document/expand';
import { includeModel } from '../../../document/include';
import { placeAt, within, writtenAt, type Origin } from '../../../document/origin';
import { validateWritten } from '../../../document/validate-written';
import type { Diagnostic } from '../../../problem/diagnostic';
import { unknownProperty } from '../../../schema/problem';
import { describeProperties, type PropertyDescription } from '../../../schema/properties';
import type { SchemaProblem } from '../../../schema/validate';
import { facetsAt, propertyNames } from '../../../schema/walk';
import { readModel } from '../../../text/read-model';
import { formatJson, tryParseJson } from '../../../value/json';
import { EMPTY_MAP, kindOf, type Value, type ValueMap } from '../../../value/value';
import { fixOf, insertEntry, replaceKey, replaceValue, type Fix } from '../edits';
import type { TypeIndex } from '../type-index';
import { analyzedInstancesIn, type AnalysisUnit, type AnalyzedInstance } from '../unit';

const EMPTY_VALUES = new Map<string, Value>([
  ['boolean', false],
  ['integer', 0n],
  ['number', 0n],
  ['array', []],
  ['object', EMPTY_MAP],
]);

/** A value of the right type, for the author to replace. */
const placeholderFor = ({ default: usual, allowed, types }: PropertyDescription): Value =>
  usual ?? allowed[0] ?? EMPTY_VALUES.get(types.find((type) => type !== 'null') ?? '') ?? '';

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
  const unknownNames = [...properties.keys()].filter((name) => !names.includes(name) && !name.startsWith('_'));
  return unknownNames.map((name) => unknownProperty([name], names));
}

/**
 * Whether schema violations are errors. An export needs no properties, and an adapter with its own validation may
 * accept more than the schema.
 */
function isEnforced({ instance, known, expansion }: AnalyzedInstance, types: TypeIndex): boolean {
  if (!instance.properties || expansion.length === 0) return false;
  const adapter = known?.entry.requireAdapter;
  if (adapter === undefined) return true;
  const manifest = types.choose({ type: adapter })?.entry.manifest;
  return manifest !== undefined && manifest.validate === undefined;
}

function schemaProblems(analyzed: AnalyzedInstance, types: TypeIndex): Diagnostic[] {
  const { instance, known, child } = analyzed;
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
    ...validateWritten(schema, properties).map(describe(isEnforced(analyzed, types) ? 'error' : 'warning')),
    ...undeclared(schema, properties).map(describe('warning')),
  ];
}

/** The instances under an adapter, as its first iteration would evaluate them. Each adapter's are a document apart. */
const nestedIn = ({ adapted, running: [outer] }: AnalyzedInstance): ExpandedInstance[] =>
  outer ? adapted.map(({ instance }) => ({ ...outer, instance, name: instance.name })) : [];

export async function propertyProblems(unit: AnalysisUnit, types: TypeIndex): Promise<Diagnostic[]> {
  const schemaOf = (instance: Instance): Promise<ValueMap | undefined> =>
    Promise.resolve(types.choose(instance)?.schema);
  const expansion = unit.instances.flatMap((analyzed) => (analyzed.child?.kind === 'group' ? [] : analyzed.expansion));
  const conflicts = await Promise.all(
    [expansion, ...unit.instances.map(nestedIn)].map((each) => findConflicts(each, schemaOf)),
  );
  return [...analyzedInstancesIn(unit).flatMap((analyzed) => schemaProblems(analyzed, types)), ...conflicts.flat()];
}
