import type { ResourceEntry } from '#shared/manifest/entry';
import type { Value, ValueMap } from '#shared/value/value';
import type { Context } from '../context';

// States hold their secrets as `Secret`s, so that `reference()` gets real values. Callers `mask` what they print.

export interface GetResult {
  readonly actualState: Value;
}

export interface TestResult {
  readonly desiredState: ValueMap;
  readonly actualState: Value;
  readonly inDesiredState: boolean;
  readonly differingProperties: readonly string[];
}

export interface SetResult {
  readonly beforeState: Value;
  readonly afterState: Value;
  readonly changedProperties: readonly string[] | null;
  /**
   * Where the states come from. After `pretest`, nothing ran and `beforeState` is the input. `test` is a what-if
   * that the resource could not answer itself.
   */
  readonly basis: 'resource' | 'pretest' | 'test';
  /** The verdict of the test, when `basis` is `test`. A resource's own verdict need not agree with the differences. */
  readonly inDesiredState?: boolean;
  /** What a delete printed under `_metadata.whatIf`. */
  readonly whatIf?: Value;
}

/** The instance results that an outside group or importer prints in place of a state. */
export interface NestedResults {
  readonly results: readonly Value[];
}

export interface Request {
  /** Absent for "no input", which is not the same as `{}`. */
  readonly input?: ValueMap;
  /** Present when the call is for an instance of a document, which adds the pretest and the instance's metadata. */
  readonly instance?: { readonly metadata?: ValueMap };
  readonly whatIf?: boolean;
  /** A set tests first as in a document, but never turns into a delete. */
  readonly pretestOnly?: boolean;
}

export interface ExportRequest extends Omit<Request, 'input'> {
  /** Where the engine does the filtering, this may be an array of filters. */
  readonly input?: Value;
}

/** An outside executable, an adapted resource or a built-in module. Every method fails with a `Failure`. */
export interface Resource {
  readonly entry: ResourceEntry;
  schema(context: Context): Promise<ValueMap | undefined>;
  /** Holds input to the resource's `validate` operation or its schema. */
  check(input: ValueMap, context: Context): Promise<void>;
  /** The input with its secure values and `x-sensitive` properties as secrets, which the run knows from then on. */
  markSecrets(input: ValueMap, context: Context): Promise<ValueMap>;
  get(request: Request, context: Context): Promise<GetResult | NestedResults>;
  test(request: Request, context: Context): Promise<TestResult | NestedResults>;
  /** Takes care of the pretest, removal and what-if. */
  set(request: Request, context: Context): Promise<SetResult>;
  /** Gives what the resource printed under what-if, if anything. */
  delete(request: Request, context: Context): Promise<Value | undefined>;
  /** The states as the resource gave them, after any filtering. */
  export(request: ExportRequest, context: Context): Promise<readonly Value[]>;
}
