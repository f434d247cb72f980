import type { Value } from '../value/value';
import type { ExpressionNode } from './ast';
import type { Scope } from './scope';

/** Where a node is evaluated: its scope, and what the lambdas and user function around it add. */
export interface Frame {
  readonly scope: Scope;
  /** The names of the lambdas around the node. */
  readonly bindings: ReadonlyMap<string, Value>;
  /** Directly in the body of a user function, which may read neither variables nor states. */
  readonly isSealed: boolean;
  /** Shared by all frames of one expression. */
  readonly spent: { calls: number; work: number };
}

export type Evaluator = (node: ExpressionNode, frame: Frame) => Promise<Value>;
