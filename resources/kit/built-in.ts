import type { OnProcess } from '#platform/run-process';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import type { Log } from '#shared/run/log';
import type { Value, ValueMap } from '#shared/value/value';
import type { ExportRules } from './export-rules';

/** What a built-in resource is given in place of global state, whether it is called directly or spawned. */
export interface Host {
  /** Holds `DSC_CONFIG_ROOT` and `DSC_SYSTEM_ROOT` when they apply. */
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
  readonly signal: AbortSignal;
  readonly log: Log;
  /** The limit for each process that the resource starts. When it is spawned, the engine limits it as a whole. */
  readonly timeoutSeconds?: number;
  readonly onProcess?: OnProcess;
  /** In the preview of a document, the paths that its instances so far would have removed. */
  readonly vacated?: Set<string>;
}

export const BUILT_IN_OPERATIONS = ['get', 'set', 'test', 'delete', 'export'] as const;
export type BuiltInOperation = (typeof BUILT_IN_OPERATIONS)[number];

export interface Call {
  readonly operation: BuiltInOperation;
  /** Exactly what the executable would read from stdin, so it holds no `Secret`. */
  readonly input?: ValueMap;
  readonly whatIf: boolean;
}

/** What a set of some input would involve, told before it runs. */
export interface Effects {
  /** It cannot be done with the rights that this process has. */
  readonly needsElevation: boolean;
  /** It may run a command of the user's, whose results no preview can show and no revert can undo. */
  readonly runsCommand: boolean;
  /** The absolute paths that it may create, change or remove. A folder comes before what is in it. */
  readonly paths: readonly string[];
}

export interface Example {
  /** What it achieves, fit to be the name of an instance. */
  readonly title: string;
  readonly properties: ValueMap;
}

/** A resource that is written once and runs two ways: called by the engine, or spawned through its manifest. */
export interface BuiltIn {
  readonly type: string;
  /** The resource manifest without its schema, which is costly to derive and seldom needed. */
  readonly manifest: ResourceManifest;
  schema(): ValueMap;
  /** Gives the values that the executable prints, one for each line. Fails with a `Failure`. */
  invoke(call: Call, host: Host): Promise<readonly Value[]>;
  /** Why the type cannot work on this machine, if it cannot. */
  whyUnavailable(host: Host): Promise<string | undefined>;
  /** Changes nothing and runs no command of the user's. Fails with a `Failure` if the input is not valid. */
  effectsOf(input: ValueMap, host: Host): Promise<Effects>;
  examples(): readonly Example[];
  /** What a reader of the reference needs beyond the descriptions: paragraphs of Markdown. */
  readonly remarks: readonly string[];
  readonly exporting?: ExportRules;
  /** Whether a state that answers this input is shown with its secrets. Only Echo ever says so. */
  showsSecrets?(input: ValueMap): boolean;
}
