import { LIMITS } from '../limits';
import { isList, isMap, type Path, type Value } from '../value/value';
import { access } from './access';
import { isLambda, type CallNode, type ExpressionNode } from './ast';
import { strayLambda, unknownFunction } from './check';
import { ExpressionError } from './error';
import type { Frame } from './frame';
import { builtInFunctions } from './functions/registry';
import { Invocation } from './invoke';
import { measure, SIZE_LIMIT_TEXT } from './measure';
import { isExpression, parseStatement } from './parse';
import type { Scope } from './scope';
import { callUserFunction } from './user-function';

function dispatch(call: CallNode, frame: Frame): Promise<Value> {
  if (++frame.spent.calls > LIMITS.expressionCalls) {
    const message = `The expression makes more than the limit of ${LIMITS.expressionCalls} calls.`;
    throw new ExpressionError('limit', message, call.range);
  }
  if (isLambda(call)) throw strayLambda(call);
  const builtIn = builtInFunctions.get(call.name);
  if (builtIn) return new Invocation(call, frame, evaluateIn).run(builtIn);
  const { functions } = frame.scope;
  const userFunction = functions?.get(call.name);
  if (userFunction) return callUserFunction(call, userFunction, frame, evaluateIn);
  if (frame.isSealed && call.name.includes('.')) {
    throw new ExpressionError('misplaced-function', `A user function cannot call '${call.name}'.`, call.nameRange);
  }
  throw unknownFunction(call, functions?.keys() ?? []);
}

async function evaluateIn(node: ExpressionNode, frame: Frame): Promise<Value> {
  if (node.kind === 'literal') return node.value;
  let value = await dispatch(node, frame);
  for (const accessor of node.accessors) value = access(value, await evaluateIn(accessor.key, frame), accessor);
  return value;
}

export const evaluateNode = (node: ExpressionNode, scope: Scope): Promise<Value> =>
  evaluateIn(node, { scope, bindings: new Map(), isSealed: false, spent: { calls: 0, work: 0 } });

/** Evaluates one string of a document. Throws an `ExpressionError`, or whatever the scope throws. */
export async function evaluateText(text: string, scope: Scope): Promise<Value> {
  const statement = parseStatement(text);
  return statement.kind === 'literal' ? statement.text : evaluateNode(statement.root, scope);
}

function needsEvaluation(value: Value): boolean {
  if (typeof value === 'string') return value.startsWith('[') || isExpression(value);
  if (isList(value)) return value.some(needsEvaluation);
  return isMap(value) && [...value.values()].some(needsEvaluation);
}

/** The total size of the expression results in one value. Each may be within the limit while their sum is not. */
export interface Tally {
  size: number;
}

async function evaluateAt(value: Value, scope: Scope, path: Path, tally: Tally): Promise<Value> {
  if (typeof value === 'string') {
    const result = await evaluateText(value, scope).catch((error: unknown) => {
      throw error instanceof ExpressionError ? error.at(path) : error;
    });
    tally.size += measure(result).size;
    if (tally.size <= LIMITS.expressionSize) return result;
    const message = `With those before it, the result is beyond the limit of ${SIZE_LIMIT_TEXT}.`;
    throw new ExpressionError('limit', message, { start: 0, end: value.length }, { path });
  }
  if (!isList(value) && !isMap(value)) return value;
  const entries: [string, Value][] = [];
  for (const [step, item] of value.entries()) {
    entries.push([String(step), needsEvaluation(item) ? await evaluateAt(item, scope, [...path, step], tally) : item]);
  }
  return isList(value) ? entries.map(([, item]) => item) : new Map(entries);
}

/** Evaluates every string at any depth, in order. Keys are not evaluated. Parts without expressions are not copied. */
export const evaluateValue = (value: Value, scope: Scope, tally: Tally = { size: 0 }): Promise<Value> =>
  needsEvaluation(value) ? evaluateAt(value, scope, [], tally) : Promise.resolve(value);

/** Calls a function with values that are data: nothing in them is evaluated. */
export function callFunction(name: string, args: readonly Value[], scope: Scope): Promise<Value> {
  const range = { start: 0, end: 0 };
  const literals = args.map((value): ExpressionNode => ({ kind: 'literal', value, range }));
  return evaluateNode({ kind: 'call', name, nameRange: range, args: literals, accessors: [], range }, scope);
}
