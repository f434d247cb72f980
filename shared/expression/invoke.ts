import { LIMITS } from '../limits';
import { nearestName } from '../problem/suggest';
import { isList, markSecret, reveal, type Value } from '../value/value';
import { insideQuotes, literalText, type CallNode, type ExpressionNode } from './ast';
import { checkCount, checkType, readLambda } from './check';
import { ExpressionError, nearMiss } from './error';
import type { Evaluator, Frame } from './frame';
import { arityOf, parameterAt, syntaxOf, type FunctionDefinition, type Lambda } from './functions/definition';
import { Refusal } from './functions/refusal';
import { isNew, measure, SIZE_LIMIT_TEXT } from './measure';

/**
 * One call of a built-in function. It checks the arguments, unwraps secrets for the function, and marks the result as a
 * secret if any argument was one. So functions need no code for secrets.
 */
export class Invocation {
  private hasSeenSecret = false;

  constructor(
    private readonly call: CallNode,
    private readonly frame: Frame,
    private readonly evaluate: Evaluator,
  ) {}

  async run(definition: FunctionDefinition): Promise<Value> {
    const args = await this.prepare(definition);
    try {
      const result = await definition.evaluate(args, this.frame);
      const isMade = isNew(result);
      const { size, depth } = measure(result);
      if (size > LIMITS.expressionSize) throw this.tooLarge();
      if (depth > LIMITS.valueDepth) throw this.beyond(`${LIMITS.valueDepth} levels of nesting`);
      if (isMade) this.spend(size);
      return this.guard(result);
    } catch (error) {
      // The runtime throws a RangeError for a string or an array that is too long.
      if (error instanceof RangeError) throw this.tooLarge();
      throw error instanceof Refusal ? this.explain(error) : error;
    }
  }

  private async prepare(definition: FunctionDefinition): Promise<unknown[]> {
    const { call } = this;
    const args: unknown[] = [];
    for (const [position, arg] of call.args.entries()) {
      const parameter = parameterAt(definition, position);
      if (parameter?.isLazy) {
        args.push(() => this.evaluate(arg, this.frame));
      } else if (parameter?.types.includes('lambda')) {
        args.push(this.lambda(arg));
      } else {
        const value = arg.kind === 'literal' ? arg.value : await this.evaluate(arg, this.frame);
        if (parameter) checkType(call, arg, parameter, value);
        if (isList(value)) this.spend(value.length);
        args.push(this.admit(value));
      }
    }
    checkCount(call, arityOf(definition), syntaxOf(definition));
    return args;
  }

  private lambda(arg: ExpressionNode): Lambda {
    const { names, body } = readLambda(this.call, arg);
    let size = 0;
    return async (item, index) => {
      const bindings = new Map(this.frame.bindings);
      names.forEach((name, position) => bindings.set(name, position === 0 ? this.guard(item) : BigInt(index)));
      const result = await this.evaluate(body, { ...this.frame, bindings, isSealed: false });
      size += measure(result).size;
      if (size > LIMITS.expressionSize) throw this.tooLarge();
      return this.admit(result);
    };
  }

  private spend(work: number): void {
    this.frame.spent.work += work;
    if (this.frame.spent.work <= LIMITS.expressionWork) return;
    const message = `On the way to its value, the expression handles more than the limit of ${LIMITS.expressionWork} characters.`;
    throw new ExpressionError('limit', message, this.call.range, {
      hint: 'Move what a lambda works out again for each item into a variable.',
    });
  }

  private admit(value: Value): Value {
    if (!measure(value).holdsSecret) return value;
    this.hasSeenSecret = true;
    return reveal(value);
  }

  private guard(value: Value): Value {
    return this.hasSeenSecret ? markSecret(value) : value;
  }

  private explain(refusal: Refusal): ExpressionError {
    const { code = 'argument-value', hint, known } = refusal.details;
    const message = `${this.call.name}() ${this.hasSeenSecret ? refusal.message : refusal.openMessage}`;
    const [first] = this.call.args;
    const name = literalText(first);
    if (!known || !first || name === undefined) return new ExpressionError(code, message, this.call.range, { hint });
    return new ExpressionError(code, message, insideQuotes(first), {
      hint,
      ...nearMiss(nearestName(name, known), true),
    });
  }

  private tooLarge(): ExpressionError {
    return this.beyond(SIZE_LIMIT_TEXT);
  }

  private beyond(limit: string): ExpressionError {
    const { name, range } = this.call;
    return new ExpressionError('limit', `The result of ${name}() is beyond the limit of ${limit}.`, range);
  }
}
