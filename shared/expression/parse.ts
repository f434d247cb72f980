import { LIMITS } from '../limits';
import type { Range } from '../problem/diagnostic';
import { isInt64, visitLeaves, type Value } from '../value/value';
import type { Accessor, CallNode, ExpressionNode, Statement } from './ast';
import { ExpressionError } from './error';
import { quoteString, tokenize, unquoteString, type Token } from './tokens';

const EXPRESSION_START = /^[ \n]*\[(?!\[)/;
const AS_TEXT = "For text that starts with '[', write '[['.";

/** Characters that look like the right ones, and come with text copied from a web page or a word processor. */
const LOOKALIKES: readonly (readonly [RegExp, hint: string])[] = [
  [/^[‘’“”]$/, "This is a typographic quote. Strings take the plain one: '."],
  [/^[\s\u200b]$/, 'This is a no-break or an invisible space. Use an ordinary one.'],
];

export const isExpression = (text: string): boolean => EXPRESSION_START.test(text);

/** Escapes a string, so that it evaluates to itself. */
export function escapeLiteral(text: string): string {
  if (text.startsWith('[')) return `[${text}`;
  // A bracket after white space has no escape.
  return isExpression(text) ? `[string(${quoteString(text)})]` : text;
}

/** Error messages never quote the text, which may be a password that happens to start with a bracket. */
class Parser {
  private readonly tokens: readonly Token[];
  /** The first token is the opening bracket. */
  private at = 1;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  statement(): CallNode {
    const isCall = this.next?.kind === 'name' && this.tokens[this.at + 1]?.text === '(';
    if (!isCall) this.fail("An expression must start with a function call, as in [parameters('name')].", AS_TEXT);
    const root = this.call(1);
    const isClosed = this.take(']');
    if (this.at < this.tokens.length)
      this.fail(isClosed ? "Nothing may follow an expression's final ']'." : "Expected the final ']'.");
    return root;
  }

  private call(depth: number): CallNode {
    if (depth > LIMITS.expressionDepth) {
      const message = `Calls nest deeper than the limit of ${LIMITS.expressionDepth} levels.`;
      throw new ExpressionError('limit', message, this.here);
    }
    const { text: name, range: nameRange } = this.advance();
    if (!this.take('(')) {
      const hint = name === 'null' ? 'Write null().' : 'Text needs single quotes, and a function needs parentheses.';
      throw new ExpressionError('expression-syntax', 'A bare word is not a value.', nameRange, { hint });
    }
    const args: ExpressionNode[] = [];
    if (!this.take(')')) {
      do args.push(this.argument(depth));
      while (this.take(','));
      if (!this.take(')')) this.fail(`Expected ',' or the ')' that closes the call of '${name}'.`, this.hintAfterValue);
    }
    const accessors = this.accessors(depth);
    const end = this.tokens[this.at - 1]?.range.end ?? nameRange.end;
    return { kind: 'call', name, nameRange, args, accessors, range: { start: nameRange.start, end } };
  }

  private accessors(depth: number): Accessor[] {
    const accessors: Accessor[] = [];
    for (;;) {
      if (this.take('.')) {
        if (this.next?.kind !== 'member') this.fail("Expected the name of a key after '.'.");
        const { text: value, range } = this.advance();
        accessors.push({ form: 'member', key: { kind: 'literal', value, range } });
      } else if (this.take('[')) {
        accessors.push({ form: 'index', key: this.operand(depth) });
        if (!this.take(']')) this.fail("Expected the ']' that closes the index.");
      } else {
        return accessors;
      }
    }
  }

  private argument(depth: number): ExpressionNode {
    const word = this.next?.text;
    const isBoolean = (word === 'true' || word === 'false') && this.tokens[this.at + 1]?.text !== '(';
    return isBoolean ? { kind: 'literal', value: word === 'true', range: this.advance().range } : this.operand(depth);
  }

  private operand(depth: number): ExpressionNode {
    const token = this.next;
    if (token?.kind === 'name') return this.call(depth + 1);
    if (token?.kind === 'string') return { kind: 'literal', value: unquoteString(token), range: this.advance().range };
    if (token?.kind === 'open-string') this.fail('The string has no closing quote.', "Inside a string, write ' as ''.");
    if (token?.kind !== 'integer') this.fail('Expected a string, an integer or a function call.', this.hintForValue);
    const value = BigInt(token.text);
    if (!isInt64(value)) this.fail('The integer does not fit in 64 bits.');
    return { kind: 'literal', value, range: this.advance().range };
  }

  private get hintForValue(): string | undefined {
    if (this.next?.text === '"') return 'Strings take single quotes.';
    return this.next?.text === '[' ? 'A nested call needs no brackets. For an array, use createArray().' : undefined;
  }

  private get hintAfterValue(): string | undefined {
    const isFraction = this.next?.text === '.' && this.tokens[this.at - 1]?.kind === 'integer';
    return isFraction ? "A number with a fraction is written as json('1.5')." : undefined;
  }

  private get next(): Token | undefined {
    return this.tokens[this.at];
  }

  /** The range of the next token, or else of the last character. */
  private get here(): Range {
    return this.next?.range ?? { start: this.text.length - 1, end: this.text.length };
  }

  private advance(): Token {
    return this.tokens[this.at++] ?? this.fail('The expression ends too early.');
  }

  private take(punctuation: string): boolean {
    const found = this.next?.text === punctuation;
    if (found) this.at++;
    return found;
  }

  private fail(message: string, hint?: string): never {
    const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(this.next?.text ?? ''))?.[1];
    throw new ExpressionError('expression-syntax', message, this.here, { hint: lookalike ?? hint });
  }
}

/** Parses a string of a document. Throws an `ExpressionError` for an invalid expression. */
export function parseStatement(text: string): Statement {
  if (isExpression(text)) return { kind: 'expression', root: new Parser(text).statement() };
  return { kind: 'literal', text: text.startsWith('[[') ? text.slice(1) : text };
}

export const isExpressionValue = (value: Value): boolean => typeof value === 'string' && isExpression(value);

export function holdsExpression(value: Value): boolean {
  let found = false;
  visitLeaves(value, (leaf) => (found ||= isExpressionValue(leaf)));
  return found;
}
