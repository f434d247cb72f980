import type { Overlay } from '#platform/files/file-view';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { Change } from '#shared/run/change';
import type { Value, ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { ValidatedInput } from './input';

// States hold their secrets as `Secret`s, so that `reference()` gets real values. Callers redact what they print.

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
  /** What a delete printed under `_metadata.whatIf`. */
  readonly whatIf?: Value;
}

/** The instance results that an external group or importer prints in place of a state. */
export interface NestedResults {
  readonly results: readonly Value[];
}

export interface ResourceRequest {
  /** Absent for "no input", which is not the same as `{}`. */
  readonly input?: ValueMap;
  /** Present when the call is for an instance of a document, which adds the pretest and the instance's metadata. */
  readonly instance?: { readonly metadata?: ValueMap };
  readonly whatIf?: boolean;
  /** A set tests first as in a document, but never turns into a delete. */
  readonly pretestOnly?: boolean;
}

export interface ExportRequest extends Omit<ResourceRequest, 'input'> {
  /** Where the engine does the filtering, this may be an array of filters. */
  readonly input?: Value;
  /** Mark as secret what a built-in type takes from a file that not everyone can reach. */
  readonly withholdsPrivateFiles?: boolean;
}

/**
 * Why a change is worked out. `review` and `recheck` always test first, whatever the manifest claims, and only `review`
 * goes on to ask the resource's own what-if. `set` and `whatIf` make the calls that Microsoft's engine makes for those.
 */
export type PlanPurpose = 'review' | 'recheck' | 'set' | 'whatIf';

export interface PlanRequest extends ResourceRequest {
  readonly purpose: PlanPurpose;
  /** The pending writes of the earlier instances. */
  readonly overlay?: Overlay;
}

/** A change, with what its resource needs to apply it. It is plain data, so an elevated process can do that. */
export interface ResourceChange extends Change {
  /** What to print for a what-if, or for a set that has nothing to do. */
  readonly result: SetResult;
  /** A test found a difference. If not, the set is called only because Microsoft's engine would call it. */
  readonly isTested: boolean;
  /** The resource has no what-if, so `after` is just the desired state. */
  readonly fromTest: boolean;
  /** For a built-in type that writes files: those that it read, also if it has nothing to change. */
  readonly pathsRead?: readonly string[];
  readonly call: {
    readonly request: ResourceRequest;
    readonly input: ValidatedInput;
    /** The state as the resource gave it, with no secret marked. */
    readonly before: Value;
  };
}

/** The calls that need the rights to read or change the machine. */
export interface ResourceOperations {
  get(request: ResourceRequest, context: Context): Promise<GetResult | NestedResults>;
  test(request: ResourceRequest, context: Context): Promise<TestResult | NestedResults>;
  /** Inspects the instance once, and changes nothing. */
  plan(request: PlanRequest, context: Context): Promise<ResourceChange>;
  apply(change: ResourceChange, context: Context): Promise<SetResult>;
  /** The states as the resource gave them, after any filtering. */
  export(request: ExportRequest, context: Context): Promise<readonly Value[]>;
}

/** A built-in type, an external executable or an adapted resource. Every method fails with a `Failure`. */
export interface Resource extends ResourceOperations {
  readonly entry: ResourceEntry;
  schema(context: Context): Promise<ValueMap | undefined>;
  /** Checks input with the resource's `validate` operation or its schema. */
  check(input: ValueMap, context: Context): Promise<void>;
  /** Marks the input's secure values and `x-sensitive` properties as secret, and registers them for redaction. */
  markSecrets(input: ValueMap, context: Context): Promise<ValueMap>;
  /** Plans and applies in one call, for an instance outside a document. */
  set(request: ResourceRequest, context: Context): Promise<SetResult>;
  /** Gives what the resource printed under what-if, if anything. */
  delete(request: ResourceRequest, context: Context): Promise<Value | undefined>;
}
