import { isBicepOutput } from '../../../document/dialects';
import { placeAt, within, writtenAt, type Origin } from '../../../document/origin';
import { DOCUMENT_SCHEMA_URI, isPublishedSchema } from '../../../document/schema-uri';
import { literalText, type CallNode } from '../../../expression/ast';
import { evaluateText } from '../../../expression/evaluate';
import { isSecureType } from '../../../expression/parameter-type';
import { isExpression } from '../../../expression/parse';
import { quoteString, tokenize } from '../../../expression/tokens';
import type { Diagnostic, Range } from '../../../problem/diagnostic';
import { errorDiagnostic } from '../../../problem/failure';
import { tryParseJson } from '../../../value/json';
import { isList, isMap, kindOf, type Value } from '../../../value/value';
import { fixOf, replaceValue } from '../edits';
import { ifKnown } from '../not-known';
import type { AnalysisUnit, AnalyzedInstance, ExpressionLocation } from '../unit';

const notPortable = (origin: Origin, what: string, hint?: string, part?: Range): Diagnostic =>
  errorDiagnostic('not-portable', `Microsoft's engine does not support ${what}.`, {
    place: placeAt(origin, part),
    hint,
  });

/** Microsoft's engine binds the parameters one by one, and then the variables from top to bottom. */
function bindingOrder({ name, args }: CallNode, location: ExpressionLocation, unit: AnalysisUnit): string | undefined {
  if (location.stage !== 'default' && location.stage !== 'variable') return undefined;
  if (name.includes('.')) return 'a user function in a variable or a default value';
  if (location.stage === 'default')
    return name === 'parameters' || name === 'variables' ? `${name}() in a default value` : undefined;
  if (name !== 'variables') return undefined;
  const names = [...unit.document.variables.keys()];
  const own = String(location.origin.path[unit.document.origin.path.length + 1]);
  return names.indexOf(literalText(args[0]) ?? own) > names.indexOf(own)
    ? 'reading a variable that comes later'
    : undefined;
}

function argumentRule({ name, args }: CallNode, { document }: AnalysisUnit): string | undefined {
  const kinds = new Set(args.flatMap((arg) => (arg.kind === 'literal' ? [kindOf(arg.value)] : [])));
  const readsSecret = args.some(
    (arg) =>
      arg.kind === 'call' &&
      arg.name === 'parameters' &&
      isSecureType(document.parameters.get(literalText(arg.args[0]) ?? '')?.type),
  );
  if (readsSecret && name !== 'createObject' && name !== 'if') return `a secure parameter as an argument of ${name}()`;
  if (name === 'secret' && args.length > 2) return 'a third argument of secret()';
  if (name === 'createArray' && kinds.size > 1) return 'items of different types in createArray()';
  if (['array', 'createArray', 'bool'].includes(name) && kinds.has('boolean')) return `a boolean in ${name}()`;
  return /^(?:lastI|i)ndexOf$/.test(name) && literalText(args[0]) !== undefined ? `${name}() on a string` : undefined;
}

async function placementRule(location: ExpressionLocation, { document }: AnalysisUnit): Promise<string | undefined> {
  const { stage, origin, text, scope, calls, analyzed } = location;
  const depth = origin.path.length - document.origin.path.length;
  if ((stage === 'variable' && depth > 2) || (stage === 'default' && depth > 3)) {
    return 'an expression inside an array or object of a variable or a default value';
  }
  const isCondition = stage === 'instance' && origin.path.length === (analyzed?.instance.origin.path.length ?? 0) + 1;
  if (isCondition && calls.some(({ name }) => name === 'copyIndex')) return 'copyIndex() in a condition';
  const gaps = tokenize(text).map(({ range }, at, all) => text.slice(range.end, all[at + 1]?.range.start));
  if (gaps.some((gap) => /[\t\r]/.test(gap))) return 'a tab or a carriage return in an expression';
  if (stage !== 'instance' || typeof origin.path.at(-1) !== 'number') return undefined;
  const value = await ifKnown(evaluateText(text, scope));
  return value === undefined || kindOf(value) === 'string'
    ? undefined
    : 'an expression in an array that gives no string';
}

async function portableExpressionProblems(unit: AnalysisUnit): Promise<Diagnostic[]> {
  const problems: Diagnostic[] = [];
  for (const location of unit.expressions) {
    const placement = await placementRule(location, unit);
    if (placement !== undefined) problems.push(notPortable(location.origin, placement));
    for (const call of location.calls) {
      const rule = bindingOrder(call, location, unit) ?? argumentRule(call, unit);
      if (rule !== undefined) problems.push(notPortable(location.origin, rule, undefined, call.range));
    }
  }
  return problems;
}

/** A portability error, with a fix to the value that Microsoft's engine accepts. */
const notPortableValue = (origin: Origin, what: string, value: string): Diagnostic => ({
  ...notPortable(origin, what, `Write ${value}`),
  fix: fixOf(`Change to ${value}`, replaceValue(origin, value)),
});

function declarations({ document }: AnalysisUnit): Diagnostic[] {
  const { origin, schema } = document;
  const problems: Diagnostic[] = [];
  if (schema !== undefined && !(isPublishedSchema(schema) && /\/v(?:3|Next)/.test(schema))) {
    problems.push(notPortableValue(within(origin, '$schema'), 'this $schema', DOCUMENT_SCHEMA_URI));
  }
  const root = writtenAt(origin);
  if (isMap(root) && isBicepOutput(root)) {
    problems.push(notPortable(within(origin, 'languageVersion'), "Bicep's form of a document", 'Convert it first.'));
  }
  for (const section of ['parameters', 'outputs'] as const) {
    for (const [name, { type }] of document[section]) {
      const at = within(origin, section, name, 'type');
      if (type && writtenAt(at) !== type) problems.push(notPortableValue(at, 'this spelling of the type', type));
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

function dependencies({ instance, expansion: [expanded] }: AnalyzedInstance, { graph }: AnalysisUnit): Diagnostic[] {
  const needs = expanded ? graph.needsOf(expanded).dependencies : [];
  const written = new Set(needs.filter(({ kind }) => kind === 'written').map(({ on }) => on));
  return needs.flatMap(({ on, kind, origin }) => {
    const call = `[resourceId('${on.instance.type}', ${quoteString(on.name)})]`;
    const entry = origin && writtenAt(origin);
    if (origin && typeof entry === 'string' && !isExpression(entry) && !entry.includes('/')) {
      return [notPortableValue(origin, 'a bare name as a dependency', call)];
    }
    const isLater = Number(on.instance.origin.path.at(-1)) > Number(instance.origin.path.at(-1));
    if (kind !== 'implied' || written.has(on) || !isLater) return [];
    const what = `a reference to the later instance '${on.name}' without a dependency on it`;
    return [notPortable(within(instance.origin, 'name'), what, `Add ${call} to dependsOn.`)];
  });
}

function instanceProblems(analyzed: AnalyzedInstance, unit: AnalysisUnit): Diagnostic[] {
  const { origin, copy, properties } = analyzed.instance;
  const copyKeys = (['mode', 'batchSize'] as const).filter((key) => copy?.[key] !== undefined);
  return [
    ...copyKeys.map((key) => notPortable(within(origin, 'copy', key), `'${key}' in a loop`)),
    ...(properties && analyzed.child?.kind !== 'group' ? nestedArrays(properties, within(origin, 'properties')) : []),
    ...dependencies(analyzed, unit),
  ];
}

/** Reports what runs here, but Microsoft's engine would refuse or interpret differently. */
export async function portabilityProblems(unit: AnalysisUnit): Promise<Diagnostic[]> {
  const instances = unit.instances.flatMap((analyzed) => instanceProblems(analyzed, unit));
  return [...declarations(unit), ...instances, ...(await portableExpressionProblems(unit))];
}

/** Like `portabilityProblems`, for the file's format and encoding. */
export function textPortabilityProblems({ kind, document: { origin } }: AnalysisUnit): Diagnostic[] {
  const { format, diagnostics, source } = origin.parsed;
  const { encoding = 'utf-8' } = source;
  const isLooseJson = format === 'json' && diagnostics.length === 0 && tryParseJson(source.text) === undefined;
  const reasons = [
    kind === 'legacy' && 'a WinGet 0.2 file',
    isLooseJson && 'comments or trailing commas in JSON',
    !encoding.startsWith('utf-8') && `the encoding ${encoding}`,
  ];
  return reasons.flatMap((what) => (what ? [notPortable(origin, what, undefined, { start: 0, end: 0 })] : []));
}
