import type { Range } from '../problem/diagnostic';
import type { Value } from '../value/value';

// Every range counts from the start of the string that holds the expression.

/** The parser produces only strings, integers and booleans. The range of a string includes its quotes. */
export interface LiteralNode {
  readonly kind: 'literal';
  readonly value: Value;
  readonly range: Range;
}

/** `.name` or `[key]`. The key of the first form is a string literal whose range is the bare name. */
export interface Accessor {
  readonly form: 'member' | 'index';
  readonly key: ExpressionNode;
}

export interface CallNode {
  readonly kind: 'call';
  readonly name: string;
  readonly nameRange: Range;
  readonly args: readonly ExpressionNode[];
  readonly accessors: readonly Accessor[];
  /** From the name to the end of the last accessor. */
  readonly range: Range;
}

export type ExpressionNode = LiteralNode | CallNode;

export type Statement =
  { readonly kind: 'literal'; readonly text: string } | { readonly kind: 'expression'; readonly root: CallNode };

/** Every call, the root included, in order of appearance. */
export function callsIn(root: ExpressionNode): CallNode[] {
  const calls: CallNode[] = [];
  const visit = (node: ExpressionNode): void => {
    if (node.kind !== 'call') return;
    calls.push(node);
    node.args.forEach(visit);
    for (const { key } of node.accessors) visit(key);
  };
  visit(root);
  return calls;
}

/** The text of a node that is a string literal. */
export const literalText = (node: ExpressionNode | undefined): string | undefined =>
  node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;

/** The range of a string literal without its quotes. */
export const insideQuotes = ({ range }: ExpressionNode): Range => ({ start: range.start + 1, end: range.end - 1 });

/** `lambda` is the only function name that is case-insensitive. */
export const isLambda = ({ name }: CallNode): boolean => name.toLowerCase() === 'lambda';
