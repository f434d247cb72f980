import type { Value } from '../value/value';
import type { ExpressionNode } from './ast';
import type { Scope } from './scope';

/** The evaluation context of a node: its scope, and what the enclosing lambdas and user function add. */
export interface Frame {
  readonly scope: Scope;
  /** The variables of the enclosing lambdas. */
  readonly bindings: ReadonlyMap<string, Value>;
  /** True directly in the body of a user function, which may call neither `variables()` nor `reference()`. */
  readonly isSealed: boolean;
  /** Usage so far, checked against the limits. Shared by all frames of one expression. */
  readonly spent: { calls: number; work: number };
}

export type Evaluator = (node: ExpressionNode, frame: Frame) => Promise<Value>;
