import type { RestartKind } from '../run/restart';
import type { Secret } from '../value/secret';
import type { Value, ValueMap } from '../value/value';

/** What an expression may ask of the machine. The editor has none, so opening a document reads nothing from it. */
export interface Machine {
  readonly isWindows: boolean;
  readonly systemRoot: string;
  /** The variables that hand secrets to this program give a secret. */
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
  /** Gives `undefined` for a declared name that has no value. */
  read(name: string): Promise<Value | undefined>;
}

/** What earlier instances of the run have produced. An id with no such result gives `undefined`. */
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

/** Everything an expression can see where it stands. A function that needs a missing part is an error there. */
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
