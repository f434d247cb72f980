import type { RestartKind } from '../run/restart';
import type { Secret } from '../value/secret';
import type { Value, ValueMap } from '../value/value';
import type { ExpressionNode } from './ast';

/** An expression's access to the machine. The editor passes none, so opening a document reads nothing from it. */
export interface Machine {
  readonly isWindows: boolean;
  readonly systemRoot: string;
  /** Returns a `Secret` for the variables that pass secrets to this program. */
  environmentVariable(name: string): string | Secret | undefined;
  /** The value of `context()`. */
  describe(): Promise<ValueMap>;
  which(name: string): Promise<string | undefined>;
  /** Fails when the secret is not found. */
  secret(name: string, vault?: string, extension?: string): Promise<Secret>;
}

/** Parameters or variables. */
export interface Names {
  readonly declared: ReadonlySet<string>;
  /** Returns `undefined` for a declared name that has no value. */
  read(name: string): Promise<Value | undefined>;
  /** The hint for a name that has no value here, but is declared by a document around this one. */
  readonly outerHint?: (name: string) => string | undefined;
}

/** The results of the run's earlier instances. Returns `undefined` for an id that has no result. */
export interface Results {
  reference(id: string): Value | undefined;
  stateChanged(id: string): boolean | undefined;
  restartRequired(kind: RestartKind, name?: string): boolean;
}

export const PARAMETER_TYPES = ['string', 'int', 'bool', 'array', 'object', 'secureString', 'secureObject'] as const;
export type ParameterType = (typeof PARAMETER_TYPES)[number];

export interface UserFunction {
  readonly parameters: readonly { readonly name: string; readonly type: ParameterType }[];
  readonly output: { readonly type: ParameterType; readonly value: string };
}

/** Everything that an expression can read. A function that needs a missing part throws an error. */
export interface Scope {
  readonly machine?: Machine;
  readonly parameters?: Names;
  readonly variables?: Names;
  /** By full name: `namespace.member`. */
  readonly functions?: ReadonlyMap<string, UserFunction>;
  readonly results?: Results;
  /** The loop of an output has no name. */
  readonly loop?: { readonly name?: string; readonly index: number };
  /** The clock of `utcNow()`, which only a parameter's default may read. */
  readonly now?: () => Date;
  /** What an import extension printed, for `stdout()`. */
  readonly stdout?: string;
}

/** The evaluation context of a node: its scope, and what the enclosing lambdas and user function add. */
export interface Frame {
  readonly scope: Scope;
  /** The variables of the enclosing lambdas. */
  readonly bindings: ReadonlyMap<string, Value>;
  /** True directly in the body of a user function, which may call neither `variables()` nor `reference()`. */
  readonly isInUserFunction: boolean;
  /** Usage so far, checked against the limits. Shared by all frames of one expression. */
  readonly usage: { calls: number; work: number };
}

export type Evaluator = (node: ExpressionNode, frame: Frame) => Promise<Value>;
