import type { SuppliedParameters } from '#shared/document/parameter-source';
import type { Diagnostic } from '#shared/problem/diagnostic';
import type { Failure } from '#shared/problem/failure';
import type { Operation, RunEvent } from '#shared/run/events';
import type { ParsedText } from '#shared/text/parse';
import type { Source } from '#shared/text/source';
import type { Secret } from '#shared/value/secret';
import type { ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Plan, ReviewedPlan } from './plan';

/** A document and all the inputs that affect its evaluation. */
export interface Configuration {
  readonly document: Source;
  /** The document's absolute path, where `document.file` is a path as someone typed it. */
  readonly path?: string;
  /** What to run in place of the text's own value, for a caller that has built a document around it. */
  readonly parsed?: ParsedText;
  /** The document's folder. Without one, an inherited `DSC_CONFIG_ROOT` counts, or else the working directory. */
  readonly configRoot?: string;
  readonly parameters?: SuppliedParameters;
  readonly systemRoot?: string;
  /** A catalog that the caller already has, to skip discovery. */
  readonly catalog?: Catalog;
  /** What the caller noticed while it read the inputs, to be shown among the run's own messages. */
  readonly warnings?: readonly Diagnostic[];
}

export interface PlanHashing {
  /** The HMAC key. The hash covers secrets and is shown to others, so this unstored key prevents guessing them. */
  readonly key: string;
  /** A folder whose name differs in each run, and so is left out of the hash. */
  readonly temporaryFolder?: string;
}

/** Follows the plan that a set makes before it changes anything. */
export interface PlanObserver {
  readonly onEvent: (event: RunEvent) => void;
  /** Called when that plan is about to be applied. It may throw to stop the set. */
  readonly beforeApply?: () => Promise<void>;
}

export interface RunRequest extends Configuration {
  readonly operation: Operation;
  /** How many instances may run at once. By default 1 for a set, and 8 otherwise. */
  readonly parallel?: number;
  /** Go on past a failure with the instances that do not depend on it. */
  readonly keepGoing?: boolean;
  /** Run just these instances, by name or key, and what they depend on. */
  readonly only?: readonly string[];
  /** Where nothing is set, `stateChanged()` gives false and not an error, so that any document can be tested. */
  readonly assumeUnchanged?: boolean;
  /**
   * Make the calls of Microsoft's engine, as `config set` does. No plan then limits what a set calls, and a preview is
   * its what-if.
   */
  readonly dscCompatible?: boolean;
  /** Nobody will review the plan, so an instance that cannot be planned ahead is deferred to the apply. */
  readonly unattended?: boolean;
  /** `ask` prompts once, if any instance needs elevation. `defer` never prompts, and marks those that do. */
  readonly elevation?: 'ask' | 'defer';
  /** The front end that started the run. If set, the run is recorded in the history. */
  readonly startedBy?: 'console' | 'command-line' | 'mcp' | 'fleet' | 'agent';
  /** With this, the last event of a preview has a `planHash`. */
  readonly planHashing?: PlanHashing;
  /** The set changes nothing unless its own plan is still this one. */
  readonly reviewed?: ReviewedPlan;
  readonly planObserver?: PlanObserver;
  /** Resolves `secret()` from values that another machine looked up. It is tried before this machine's extensions. */
  readonly givenSecret?: (name: string, vault?: string, extension?: string) => Secret | undefined;
  /** Takes the place of the context's `log` while the run lasts: messages arrive as events. */
  readonly onEvent?: (event: RunEvent) => void;
}

export interface RunResult {
  /** What `config` prints, redacted: the results, or the exported document. Absent when nothing is to be printed. */
  readonly printed?: ValueMap;
  /** Every cause, with secrets redacted. Absent after a success, with or without drift. */
  readonly failure?: Failure;
  /** From a preview that has reached every instance, though some may have failed. */
  readonly plan?: Plan;
}
