import type { Document } from '../../document/document';
import { within, writtenAt, type Origin } from '../../document/origin';
import { callsIn } from '../../expression/ast';
import { ExpressionError } from '../../expression/error';
import { isExpression, parseStatement } from '../../expression/parse';
import type { Scope } from '../../expression/scope';
import { visitLeaves } from '../../value/value';
import type { AnalyzedInstance, EvaluationContext, ExpressionLocation } from './unit';

export function tryParseExpression(text: string): Pick<ExpressionLocation, 'root' | 'parseError' | 'calls'> {
  try {
    const statement = parseStatement(text);
    return statement.kind === 'expression' ? { root: statement.root, calls: callsIn(statement.root) } : { calls: [] };
  } catch (parseError) {
    if (parseError instanceof ExpressionError) return { parseError, calls: [] };
    throw parseError;
  }
}

function expressionsUnder(origin: Origin, { stage, scope, analyzed }: EvaluationContext): ExpressionLocation[] {
  const expressions: ExpressionLocation[] = [];
  visitLeaves(writtenAt(origin) ?? null, (text, path) => {
    if (typeof text !== 'string' || !isExpression(text)) return;
    const { root, parseError, calls } = tryParseExpression(text);
    expressions.push({ stage, scope, analyzed, origin: within(origin, ...path), text, root, parseError, calls });
  });
  return expressions;
}

function instanceExpressions(analyzed: AnalyzedInstance, outer: Scope): ExpressionLocation[] {
  const { origin, copy } = analyzed.instance;
  const scope = copy ? { ...outer, loop: { name: copy.name, index: 0 } } : outer;
  const evaluatedAtRun = analyzed.child?.kind === 'group' ? ['condition'] : ['condition', 'properties'];
  return [
    ...['count', 'batchSize'].flatMap((key) =>
      expressionsUnder(within(origin, 'copy', key), { stage: 'expansion', scope: outer, analyzed }),
    ),
    ...['name', 'dependsOn'].flatMap((key) =>
      expressionsUnder(within(origin, key), { stage: 'expansion', scope, analyzed }),
    ),
    ...evaluatedAtRun.flatMap((key) => expressionsUnder(within(origin, key), { stage: 'instance', scope, analyzed })),
  ];
}

function functionExpressions({ functions, origin }: Document): ExpressionLocation[] {
  return functions.flatMap(({ members }, index) =>
    [...members].flatMap(([member, { parameters = [] }]) => {
      const declared = new Set(parameters.map(({ name }) => name));
      const scope = { parameters: { declared, read: () => Promise.resolve(undefined) } };
      return expressionsUnder(within(origin, 'functions', index, 'members', member, 'output', 'value'), {
        stage: 'function',
        scope,
      });
    }),
  );
}

function outputExpressions(origin: Origin, scope: Scope): ExpressionLocation[] {
  return [
    ...[['condition'], ['value'], ['copy', 'count']].flatMap((path) =>
      expressionsUnder(within(origin, ...path), { stage: 'output', scope }),
    ),
    ...expressionsUnder(within(origin, 'copy', 'input'), { stage: 'output', scope: { ...scope, loop: { index: 0 } } }),
  ];
}

/** Every expression that the document evaluates, except those inside its groups, which are separate documents. */
export function expressionsOf(
  document: Document,
  instances: readonly AnalyzedInstance[],
  scope: Scope,
): ExpressionLocation[] {
  const { origin, parameters, outputs } = document;
  const withClock = { ...scope, now: () => new Date() };
  return [
    ...[...parameters.keys()].flatMap((name) =>
      expressionsUnder(within(origin, 'parameters', name, 'defaultValue'), { stage: 'default', scope: withClock }),
    ),
    ...expressionsUnder(within(origin, 'variables'), { stage: 'variable', scope }),
    // A lambda in a function's body may read variables.
    ...functionExpressions(document).map((location) => ({
      ...location,
      scope: { ...location.scope, variables: scope.variables },
    })),
    ...instances.flatMap((analyzed) => instanceExpressions(analyzed, scope)),
    ...[...outputs.keys()].flatMap((name) => outputExpressions(within(origin, 'outputs', name), scope)),
  ];
}

export const expressionAt = (
  expressions: readonly ExpressionLocation[],
  { path }: Origin,
): ExpressionLocation | undefined =>
  expressions.find(
    ({ origin }) => origin.path.length === path.length && origin.path.every((step, at) => step === path[at]),
  );
