import { isBicepOutput } from '../../../document/dialects';
import { within, writtenAt, type Origin } from '../../../document/origin';
import { DOCUMENT_SCHEMA_URI, isPublishedSchema } from '../../../document/schema-uri';
import { isExpression } from '../../../expression/parse';
import { quoteString } from '../../../expression/tokens';
import type { Diagnostic } from '../../../problem/diagnostic';
import { tryParseJson } from '../../../value/json';
import { isList, isMap, type Value } from '../../../value/value';
import { fixOf, replaceValue } from '../edits';
import type { Subject, Unit } from '../unit';
import { notPortable, portableExpressionProblems } from './portable-expressions';

/** A portability error, with a fix to the value that Microsoft's engine accepts. */
const respelt = (origin: Origin, what: string, value: string): Diagnostic => ({
  ...notPortable(origin, what, `Write ${value}`),
  fix: fixOf(`Change to ${value}`, replaceValue(origin, value)),
});

function declarations({ document }: Unit): Diagnostic[] {
  const { origin, schema } = document;
  const problems: Diagnostic[] = [];
  if (schema !== undefined && !(isPublishedSchema(schema) && /\/v(?:3|Next)/.test(schema))) {
    problems.push(respelt(within(origin, '$schema'), 'this $schema', DOCUMENT_SCHEMA_URI));
  }
  const root = writtenAt(origin);
  if (isMap(root) && isBicepOutput(root)) {
    problems.push(notPortable(within(origin, 'languageVersion'), "Bicep's form of a document", 'Convert it first.'));
  }
  for (const section of ['parameters', 'outputs'] as const) {
    for (const [name, { type }] of document[section]) {
      const at = within(origin, section, name, 'type');
      if (type && writtenAt(at) !== type) problems.push(respelt(at, 'this spelling of the type', type));
    }
  }
  for (const [name, { copy }] of document.outputs) {
    if (copy) problems.push(notPortable(within(origin, 'outputs', name, 'copy'), "'copy' in an output", 'Use map().'));
  }
  return problems;
}

function nestedArrays(value: Value, origin: Origin, isItem = false): Diagnostic[] {
  if (isList(value) && isItem) return [notPortable(origin, 'an array directly inside an array')];
  if (!isList(value) && !isMap(value)) return [];
  return [...value.entries()].flatMap(([step, item]) => nestedArrays(item, within(origin, step), isList(value)));
}

function dependencies({ instance, members: [member] }: Subject, { plan }: Unit): Diagnostic[] {
  const needs = member ? plan.needsOf(member).dependencies : [];
  const written = new Set(needs.filter(({ kind }) => kind === 'written').map(({ on }) => on));
  return needs.flatMap(({ on, kind, origin }) => {
    const call = `[resourceId('${on.instance.type}', ${quoteString(on.name)})]`;
    const entry = origin && writtenAt(origin);
    if (origin && typeof entry === 'string' && !isExpression(entry) && !entry.includes('/')) {
      return [respelt(origin, 'a bare name as a dependency', call)];
    }
    const isLater = Number(on.instance.origin.path.at(-1)) > Number(instance.origin.path.at(-1));
    if (kind !== 'implied' || written.has(on) || !isLater) return [];
    const what = `a reference to the later instance '${on.name}' without a dependency on it`;
    return [notPortable(within(instance.origin, 'name'), what, `Add ${call} to dependsOn.`)];
  });
}

function instanceProblems(subject: Subject, unit: Unit): Diagnostic[] {
  const { origin, copy, properties } = subject.instance;
  const copyKeys = (['mode', 'batchSize'] as const).filter((key) => copy?.[key] !== undefined);
  return [
    ...copyKeys.map((key) => notPortable(within(origin, 'copy', key), `'${key}' in a loop`)),
    ...(properties && subject.child?.kind !== 'group' ? nestedArrays(properties, within(origin, 'properties')) : []),
    ...dependencies(subject, unit),
  ];
}

/** Reports what runs here, but Microsoft's engine would refuse or interpret differently. */
export async function portabilityProblems(unit: Unit): Promise<Diagnostic[]> {
  const instances = unit.subjects.flatMap((subject) => instanceProblems(subject, unit));
  return [...declarations(unit), ...instances, ...(await portableExpressionProblems(unit))];
}

/** Like `portabilityProblems`, for the file's format and encoding. */
export function textPortabilityProblems({ kind, document: { origin } }: Unit): Diagnostic[] {
  const { format, diagnostics, source } = origin.parsed;
  const { encoding = 'utf-8' } = source;
  const isLooseJson = format === 'json' && diagnostics.length === 0 && tryParseJson(source.text) === undefined;
  const faults = [
    kind === 'legacy' && 'a WinGet 0.2 file',
    isLooseJson && 'comments or trailing commas in JSON',
    !encoding.startsWith('utf-8') && `the encoding ${encoding}`,
  ];
  return faults.flatMap((what) => (what ? [notPortable(origin, what, undefined, { start: 0, end: 0 })] : []));
}
