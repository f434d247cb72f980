import { LIMITS } from '../limits';
import { nearestName } from '../problem/suggest';
import { isList, markSecret, reveal, type Value } from '../value/value';
import { insideQuotes, literalText, type CallNode, type ExpressionNode } from './ast';
import { checkCount, checkType, readLambda } from './check';
import { ExpressionError, suggestionDetails } from './error';
import { ArgumentError } from './functions/argument-error';
import { arityOf, parameterAt, syntaxOf, type FunctionDefinition, type Lambda } from './functions/definition';
import { isNew, measure, SIZE_LIMIT_TEXT } from './measure';
import type { Evaluator, Frame } from './scope';

/**
 * One call of a built-in function. It checks the arguments, unwraps secrets for the function, and marks the result as a
 * secret if any argument was one. So functions need no code for secrets.
 */
export class FunctionInvocation {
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
      const isCreated = isNew(result);
      const { size, depth } = measure(result);
      if (size > LIMITS.expressionSize) throw this.tooLarge();
      if (depth > LIMITS.valueDepth) throw this.limitError(`${LIMITS.valueDepth} levels of nesting`);
      if (isCreated) this.addWork(size);
      return this.markIfSecret(result);
    } catch (error) {
      // The runtime throws a RangeError for a string or an array that is too long.
      if (error instanceof RangeError) throw this.tooLarge();
      throw error instanceof ArgumentError ? this.toExpressionError(error) : error;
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
        if (isList(value)) this.addWork(value.length);
        args.push(this.unwrapSecrets(value));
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
      names.forEach((name, position) => bindings.set(name, position === 0 ? this.markIfSecret(item) : BigInt(index)));
      const result = await this.evaluate(body, { ...this.frame, bindings, isInUserFunction: false });
      size += measure(result).size;
      if (size > LIMITS.expressionSize) throw this.tooLarge();
      return this.unwrapSecrets(result);
    };
  }

  private addWork(work: number): void {
    this.frame.usage.work += work;
    if (this.frame.usage.work <= LIMITS.expressionWork) return;
    const message = `On the way to its value, the expression handles more than the limit of ${LIMITS.expressionWork} characters.`;
    throw new ExpressionError('limit', message, this.call.range, {
      hint: 'Move what a lambda works out again for each item into a variable.',
    });
  }

  private unwrapSecrets(value: Value): Value {
    if (!measure(value).holdsSecret) return value;
    this.hasSeenSecret = true;
    return reveal(value);
  }

  private markIfSecret(value: Value): Value {
    return this.hasSeenSecret ? markSecret(value) : value;
  }

  private toExpressionError(error: ArgumentError): ExpressionError {
    const { code = 'argument-value', hint, known } = error.details;
    const message = `${this.call.name}() ${this.hasSeenSecret ? error.message : error.unredactedMessage}`;
    const [first] = this.call.args;
    const name = literalText(first);
    if (!known || !first || name === undefined) return new ExpressionError(code, message, this.call.range, { hint });
    return new ExpressionError(code, message, insideQuotes(first), {
      ...(hint === undefined ? suggestionDetails(nearestName(name, known), true) : { hint }),
    });
  }

  private tooLarge(): ExpressionError {
    return this.limitError(SIZE_LIMIT_TEXT);
  }

  private limitError(limit: string): ExpressionError {
    const { name, range } = this.call;
    return new ExpressionError('limit', `The result of ${name}() is beyond the limit of ${limit}.`, range);
  }
}
