import { LIMITS } from '../limits';
import { nearestName } from '../problem/suggest';
import { REDACTED } from '../value/secret';
import { describeKind, isList, isMap, isSecret, markSecret, unwrapSecret, type Path, type Value } from '../value/value';
import { isLambda, type Accessor, type CallNode, type ExpressionNode } from './ast';
import { misplacedLambda, unknownFunction } from './check';
import { ExpressionError, suggestionDetails } from './error';
import { quoteValue } from './functions/argument-error';
import { builtInFunctions } from './functions/registry';
import { FunctionInvocation } from './invoke';
import { measure, SIZE_LIMIT_TEXT } from './measure';
import { isExpression, parseStatement } from './parse';
import type { Frame, Scope } from './scope';
import { callUserFunction } from './user-function';

/** Applies `.name` or `[key]`. The result is a secret if the target or the key is one. */
function access(target: Value, key: Value, { form, key: { range } }: Accessor): Value {
  const [container, step] = [unwrapSecret(target), unwrapSecret(key)];
  const involvesSecret = isSecret(target) || isSecret(key);
  const shownKey = isSecret(key) ? REDACTED : quoteValue(step);
  const markIfSecret = (value: Value): Value => (involvesSecret ? markSecret(value) : value);

  if (step === null) return markIfSecret(target);
  if (typeof step === 'string' && isMap(container)) {
    const member = container.get(step);
    if (member !== undefined) return markIfSecret(member);
    const nearest = involvesSecret ? undefined : nearestName(step, container.keys());
    throw new ExpressionError('unknown-member', `The object has no key ${shownKey}.`, range, {
      hint: 'For a key that may be missing, use tryGet().',
      ...suggestionDetails(nearest, form === 'member'),
    });
  }
  if (typeof step === 'bigint' && isList(container)) {
    const item = container[Number(step)];
    if (item !== undefined) return markIfSecret(item);
    const extent = involvesSecret ? '' : `, whose length is ${container.length}`;
    throw new ExpressionError('unknown-member', `The index ${shownKey} is outside the array${extent}.`, range);
  }
  const message =
    typeof step === 'string' || typeof step === 'bigint'
      ? `${shownKey} cannot be looked up in ${describeKind(target)}. A key needs an object, and an integer an array.`
      : `An index must be a string or an integer, not ${describeKind(step)}.`;
  throw new ExpressionError('argument-type', message, range);
}

function dispatch(call: CallNode, frame: Frame): Promise<Value> {
  if (++frame.usage.calls > LIMITS.expressionCalls) {
    const message = `The expression makes more than the limit of ${LIMITS.expressionCalls} calls.`;
    throw new ExpressionError('limit', message, call.range);
  }
  if (isLambda(call)) throw misplacedLambda(call);
  const builtIn = builtInFunctions.get(call.name);
  if (builtIn) return new FunctionInvocation(call, frame, evaluateIn).run(builtIn);
  const { functions } = frame.scope;
  const userFunction = functions?.get(call.name);
  if (userFunction) return callUserFunction(call, userFunction, frame, evaluateIn);
  if (frame.isInUserFunction && call.name.includes('.')) {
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
  evaluateIn(node, { scope, bindings: new Map(), isInUserFunction: false, usage: { calls: 0, work: 0 } });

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
export interface SizeTotal {
  size: number;
}

async function evaluatePart(value: Value, scope: Scope, path: Path, total: SizeTotal): Promise<Value> {
  if (typeof value === 'string') {
    const result = await evaluateText(value, scope).catch((error: unknown) => {
      throw error instanceof ExpressionError ? error.at(path) : error;
    });
    total.size += measure(result).size;
    if (total.size <= LIMITS.expressionSize) return result;
    const message = `With those before it, the result is beyond the limit of ${SIZE_LIMIT_TEXT}.`;
    throw new ExpressionError('limit', message, { start: 0, end: value.length }, { path });
  }
  if (!isList(value) && !isMap(value)) return value;
  const entries: [string, Value][] = [];
  for (const [step, item] of value.entries()) {
    entries.push([
      String(step),
      needsEvaluation(item) ? await evaluatePart(item, scope, [...path, step], total) : item,
    ]);
  }
  return isList(value) ? entries.map(([, item]) => item) : new Map(entries);
}

/** Evaluates every string at any depth, in order. Keys are not evaluated. Parts without expressions are not copied. */
export const evaluateValue = (value: Value, scope: Scope, total: SizeTotal = { size: 0 }): Promise<Value> =>
  needsEvaluation(value) ? evaluatePart(value, scope, [], total) : Promise.resolve(value);

/** Calls a function with values that are data: nothing in them is evaluated. */
export function callFunction(name: string, args: readonly Value[], scope: Scope): Promise<Value> {
  const range = { start: 0, end: 0 };
  const literals = args.map((value): ExpressionNode => ({ kind: 'literal', value, range }));
  return evaluateNode({ kind: 'call', name, nameRange: range, args: literals, accessors: [], range }, scope);
}
