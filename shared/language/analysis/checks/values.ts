import { DiagnosticCollector, evaluateAt } from '../../../document/evaluate-at';
import { placeAt, warningAt, within } from '../../../document/origin';
import { evaluateOutputs } from '../../../document/outputs';
import { evaluateNode } from '../../../expression/evaluate';
import { isExpression } from '../../../expression/parse';
import { nameInId, normalId } from '../../../expression/resource-id';
import type { Diagnostic } from '../../../problem/diagnostic';
import { didYouMean } from '../../../problem/suggest';
import { ifKnown } from '../not-known';
import type { AnalysisUnit, AnalyzedInstance, ExpressionLocation } from '../unit';
import { hasUnknownNames } from './engine-problems';
import { unquotedExpressions } from './unquoted';

/** The scopes in which a run is certain to evaluate the expression. */
function certainScopes({ analyzed, origin, scope, stage }: ExpressionLocation): ExpressionLocation['scope'][] {
  if (!analyzed) return stage === 'output' ? [scope] : [];
  const isCondition = origin.path.length === analyzed.instance.origin.path.length + 1;
  return (isCondition ? analyzed.expansion.slice(0, 1) : analyzed.running).map((expanded) => expanded.scope);
}

/** A `reference()` or `stateChanged()` that names no instance. It is an error unless a run might not reach it. */
async function referenceProblems(unit: AnalysisUnit): Promise<Diagnostic[]> {
  const ids = new Set(unit.graph.instances.map(({ id }) => id));
  const names = unit.graph.instances.map(({ name }) => name);
  const isUncertain = hasUnknownNames(unit);
  const problems: Diagnostic[] = [];
  for (const location of unit.expressions) {
    for (const { name, args } of location.calls) {
      const [argument] = name === 'reference' || name === 'stateChanged' ? args : [];
      const [scope] = argument ? certainScopes(location) : [];
      const id = argument && scope && (await ifKnown(evaluateNode(argument, scope)));
      if (!argument || typeof id !== 'string' || ids.has(normalId(id))) continue;
      const isGuarded = location.stage === 'output' || location.calls.some((call) => call.name === 'if');
      problems.push({
        severity: isUncertain || isGuarded ? 'warning' : 'error',
        code: 'unknown-reference',
        message: `${name}() names '${id}', but this document has no such instance.`,
        hint:
          didYouMean(nameInId(id), names) ?? 'Check the type and the name. The instances of a group are out of reach.',
        place: placeAt(location.origin, argument.range),
      });
    }
  }
  return problems;
}

function constantCondition({ instance: { condition, origin } }: AnalyzedInstance): Diagnostic[] {
  if (condition === undefined || isExpression(condition)) return [];
  const message = 'This condition is text and not an expression, so the instance is always skipped.';
  return [
    warningAt(within(origin, 'condition'), 'constant-condition', message, 'Write it in brackets, such as [true()].'),
  ];
}

/** The errors from evaluating conditions, properties and outputs with the current parameters. */
export async function valueProblems(unit: AnalysisUnit): Promise<Diagnostic[]> {
  const { document, binding, expressions, instances } = unit;
  const collector = new DiagnosticCollector();
  for (const location of expressions) {
    for (const scope of location.stage === 'instance' ? certainScopes(location) : []) {
      await collector.attempt(() => evaluateAt(location.origin, location.text, scope));
    }
  }
  for (const output of document.outputs) {
    await collector.attempt(() =>
      evaluateOutputs({ ...document, outputs: new Map([output]) }, binding.scope, () => undefined),
    );
  }
  return [
    collector.diagnostics,
    await referenceProblems(unit),
    instances.flatMap(unquotedExpressions),
    instances.flatMap(constantCondition),
  ].flat();
}
