import { describeKind, isSecret, markSecret, type Value } from '../value/value';
import type { CallNode } from './ast';
import { checkCount, wrongType } from './check';
import { ExpressionError } from './error';
import { measure } from './measure';
import { fitsType, isSecureType } from './parameter-type';
import { parseStatement } from './parse';
import type { Evaluator, Frame, UserFunction } from './scope';

export function checkUserCount(call: CallNode, { parameters }: UserFunction): void {
  const syntax = `${call.name}(${parameters.map(({ name }) => name).join(', ')})`;
  checkCount(call, { min: parameters.length, max: parameters.length }, syntax);
}

async function bindArguments(call: CallNode, definition: UserFunction, frame: Frame, evaluate: Evaluator) {
  const values = new Map<string, Value>();
  for (const [position, arg] of call.args.entries()) {
    const value = await evaluate(arg, frame);
    const parameter = definition.parameters[position];
    if (!parameter) continue;
    const { name, type } = parameter;
    if (!fitsType(value, type)) throw wrongType(call, arg, type, describeKind(value));
    if (isSecureType(type) && !isSecret(value)) throw wrongType(call, arg, type, 'not a secret');
    values.set(name, value);
  }
  checkUserCount(call, definition);
  return values;
}

/** The body is a different string from the caller's, so its errors are reported at the call. */
async function evaluateBody(call: CallNode, body: string, frame: Frame, evaluate: Evaluator): Promise<Value> {
  try {
    const statement = parseStatement(body);
    return statement.kind === 'literal' ? statement.text : await evaluate(statement.root, frame);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const message = `In the body of ${call.name}(): ${error.message}`;
    throw new ExpressionError(error.code, message, call.nameRange, { hint: error.hint });
  }
}

export async function callUserFunction(
  call: CallNode,
  definition: UserFunction,
  frame: Frame,
  evaluate: Evaluator,
): Promise<Value> {
  const values = await bindArguments(call, definition, frame, evaluate);
  const parameters = { declared: new Set(values.keys()), read: (name: string) => Promise.resolve(values.get(name)) };
  const scope = { ...frame.scope, parameters, functions: undefined, now: undefined };
  const { type, value: body } = definition.output;
  const result = await evaluateBody(call, body, { ...frame, scope, isInUserFunction: true }, evaluate);
  if (!fitsType(result, type)) {
    const message = `${call.name}() declares an output of type ${type}, but gave ${describeKind(result)}.`;
    throw new ExpressionError('argument-type', message, call.nameRange);
  }
  return [...values.values()].some((value) => measure(value).holdsSecret) ? markSecret(result) : result;
}
