import { nearestName } from '../problem/suggest';
import { plural } from '../text/words';
import { describeKind, isInt64, kindOf, unwrapSecret, type Value } from '../value/value';
import { isLambda, literalText, type CallNode, type ExpressionNode } from './ast';
import { ExpressionError, suggestionDetails } from './error';
import { describeTypes, type Arity, type FunctionParameter } from './functions/definition';
import { builtInFunctions } from './functions/registry';

// Checks of a call's name and arguments. The evaluator applies them to values, and the editor to the source text.

export function unknownFunction({ name, nameRange }: CallNode, userFunctions: Iterable<string>): ExpressionError {
  const nearest = nearestName(name, [...builtInFunctions.keys(), ...userFunctions]);
  return new ExpressionError(
    'unknown-function',
    `There is no function '${name}'.`,
    nameRange,
    suggestionDetails(nearest, true),
  );
}

export function checkCount({ name, nameRange, args }: CallNode, { min, max }: Arity, syntax: string): void {
  if (args.length >= min && args.length <= max) return;
  const last = max === Infinity ? min : max;
  const lead = max === Infinity ? 'at least ' : min < max ? `${min} to ` : '';
  const message = `${name}() takes ${lead}${last} ${plural(last, 'argument')}, but has ${args.length}.`;
  throw new ExpressionError('argument-count', message, nameRange, { hint: `Write ${syntax}.` });
}

export function wrongType(call: CallNode, arg: ExpressionNode, wanted: string, found: string): ExpressionError {
  const message = `Argument ${call.args.indexOf(arg) + 1} of ${call.name}() must be of type ${wanted}, but is ${found}.`;
  return new ExpressionError('argument-type', message, arg.range);
}

export function checkType(call: CallNode, arg: ExpressionNode, { types }: FunctionParameter, value: Value): void {
  const [kind, content] = [kindOf(value), unwrapSecret(value)];
  const isTooLarge = typeof content === 'bigint' && !isInt64(content);
  const isNumber = kind === 'integer' || kind === 'float';
  if (types.some((type) => (type === 'number' ? isNumber : type === kind && !isTooLarge))) return;
  throw wrongType(call, arg, describeTypes(types), isTooLarge ? 'an integer beyond 64 bits' : describeKind(value));
}

/** Checks that an argument is a lambda, and returns its parameter names and body. */
export function readLambda(call: CallNode, arg: ExpressionNode): { names: string[]; body: CallNode } {
  const hint = "Write lambda('item', body) or lambda('item', 'index', body).";
  if (arg.kind !== 'call' || !isLambda(arg) || arg.accessors.length > 0) {
    throw new ExpressionError('argument-type', `Argument 2 of ${call.name}() must be a lambda.`, arg.range, { hint });
  }
  const body = arg.args.at(-1);
  if (!body || arg.args.length < 2 || arg.args.length > 3) {
    throw new ExpressionError('argument-count', 'A lambda takes one or two names and a body.', arg.nameRange, { hint });
  }
  const names = arg.args.slice(0, -1).map((node) => {
    const name = literalText(node);
    if (name !== undefined) return name;
    throw new ExpressionError('argument-type', 'The names of a lambda must be written as strings.', node.range, {
      hint,
    });
  });
  if (body.kind === 'call') return { names, body };
  throw new ExpressionError('argument-type', 'The body of a lambda must be a function call.', body.range, {
    hint: "For a constant, use a call such as true() or string('text').",
  });
}

export const misplacedLambda = ({ nameRange }: CallNode): ExpressionError =>
  new ExpressionError(
    'misplaced-function',
    'lambda() can only be the second argument of map() or filter().',
    nameRange,
  );
