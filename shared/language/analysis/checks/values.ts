import { evaluateAt, Findings } from '../../../document/evaluate-at';
import { placeAt, warningAt, within } from '../../../document/origin';
import { evaluateOutputs } from '../../../document/outputs';
import { evaluateNode } from '../../../expression/evaluate';
import { isExpression } from '../../../expression/parse';
import { nameInId, normalId } from '../../../expression/resource-id';
import type { Diagnostic } from '../../../problem/diagnostic';
import { didYouMean } from '../../../problem/suggest';
import { ifKnown } from '../not-known';
import type { ExpressionLocation } from '../sites';
import type { Subject, Unit } from '../unit';
import { hasUnknownNames } from './engine-problems';
import { unquotedExpressions } from './unquoted';

/** The scopes in which a run is certain to evaluate the expression. */
function certainScopes({ subject, origin, scope, stage }: ExpressionLocation): ExpressionLocation['scope'][] {
  if (!subject) return stage === 'output' ? [scope] : [];
  const isCondition = origin.path.length === subject.instance.origin.path.length + 1;
  return (isCondition ? subject.members.slice(0, 1) : subject.running).map((member) => member.scope);
}

/** A `reference()` or `stateChanged()` that names no instance. It is an error unless a run might not reach it. */
async function referenceProblems(unit: Unit): Promise<Diagnostic[]> {
  const ids = new Set(unit.plan.members.map(({ id }) => id));
  const names = unit.plan.members.map(({ name }) => name);
  const isUncertain = hasUnknownNames(unit);
  const problems: Diagnostic[] = [];
  for (const site of unit.sites) {
    for (const { name, args } of site.calls) {
      const [argument] = name === 'reference' || name === 'stateChanged' ? args : [];
      const [scope] = argument ? certainScopes(site) : [];
      const id = argument && scope && (await ifKnown(evaluateNode(argument, scope)));
      if (!argument || typeof id !== 'string' || ids.has(normalId(id))) continue;
      const isGuarded = site.stage === 'output' || site.calls.some((call) => call.name === 'if');
      problems.push({
        severity: isUncertain || isGuarded ? 'warning' : 'error',
        code: 'unknown-reference',
        message: `${name}() names '${id}', but this document has no such instance.`,
        hint:
          didYouMean(nameInId(id), names) ?? 'Check the type and the name. The instances of a group are out of reach.',
        place: placeAt(site.origin, argument.range),
      });
    }
  }
  return problems;
}

function constantCondition({ instance: { condition, origin } }: Subject): Diagnostic[] {
  if (condition === undefined || isExpression(condition)) return [];
  const message = 'This condition is text and not an expression, so the instance is always skipped.';
  return [
    warningAt(within(origin, 'condition'), 'constant-condition', message, 'Write it in brackets, such as [true()].'),
  ];
}

/** The errors from evaluating conditions, properties and outputs with the current parameters. */
export async function valueProblems(unit: Unit): Promise<Diagnostic[]> {
  const { document, binding, sites, subjects } = unit;
  const findings = new Findings();
  for (const site of sites) {
    for (const scope of site.stage === 'turn' ? certainScopes(site) : []) {
      await findings.attempt(() => evaluateAt(site.origin, site.text, scope));
    }
  }
  for (const output of document.outputs) {
    await findings.attempt(() =>
      evaluateOutputs({ ...document, outputs: new Map([output]) }, binding.scope, () => undefined),
    );
  }
  return [
    findings.diagnostics,
    await referenceProblems(unit),
    subjects.flatMap(unquotedExpressions),
    subjects.flatMap(constantCondition),
  ].flat();
}
