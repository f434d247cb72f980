import type { Environment } from '#platform/environment';
import { FileView, type OnFileRead, type Overlay } from '#platform/files/file-view';
import type { OnProcess } from '#platform/run-process';
import type { ExportNotes, ExportStage } from '#shared/export/instance';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import type { Change, ItemEffect } from '#shared/run/change';
import type { Log } from '#shared/run/log';
import type { ValueMap } from '#shared/value/value';

/** What a built-in resource is given in place of global state, whether it is called directly or spawned. */
export interface Host {
  /** Holds `DSC_CONFIG_ROOT` and `DSC_SYSTEM_ROOT` when they apply. */
  readonly env: Environment;
  readonly cwd: string;
  readonly signal: AbortSignal;
  readonly log: Log;
  /** The timeout for each process that the resource starts. A spawned resource is timed as a whole by the engine. */
  readonly timeoutSeconds?: number;
  readonly onProcess?: OnProcess;
  /** Set by the kit for the length of one inspection. Use it through `filesOf`. */
  readonly files?: FileView;
  readonly onFileRead?: OnFileRead;
}

/** The way to read files. In a plan, it shows the pending writes of the earlier instances. */
export const filesOf = (host: Host): FileView => host.files ?? new FileView(host.signal, undefined, host.onFileRead);

export interface BuiltInTestResult {
  readonly state: ValueMap;
  readonly differing: readonly string[];
  readonly inDesiredState: boolean;
}

/** The engine adds the target, which it takes from the schema as it does for any resource. */
export type BuiltInChange = Omit<Change, 'target'> & { readonly before: ValueMap };

export interface Applied {
  readonly state: ValueMap;
  readonly changed: readonly string[];
}

export interface Example {
  /** What the example achieves, worded so that it can serve as an instance name. */
  readonly title: string;
  readonly properties: ValueMap;
}

type Annotate<State> = (state: Partial<State>) => ExportNotes;

/** How a type's instances appear in an export of the machine. `resource export` ignores these rules. */
export interface ExportRules<State = Readonly<Record<string, unknown>>> {
  /** What the name of each instance starts with. By default, the last part of the type's name. */
  readonly noun?: string;
  readonly stage?: ExportStage;
  /**
   * When the type is a part of the export, if not always.
   * - `underPath`: it lists what is within a `path`.
   * - `inventory`: it tells what is running, which nobody configures. It is listed when everything is asked for.
   * - `byName`: no document could set it.
   */
  readonly when?: 'underPath' | 'inventory' | 'byName' | 'never';
  /** Looks up what it needs once for the export, and gives the function that annotates each state. */
  readonly createAnnotator?: (host: Host) => Annotate<State> | Promise<Annotate<State>>;
}

/** The default revert of a change, derived from its before and after states. A type may adjust it. */
export interface ProposedRevert {
  readonly properties: ValueMap;
  /** The properties whose old value is to come back. */
  readonly restored: readonly string[];
  /** What the run asked for. */
  readonly desired: ValueMap;
  /** The states that the resource reported, with their read-only properties. */
  readonly before: ValueMap;
  readonly after: ValueMap;
  /** What else the change created, altered or removed. */
  readonly items: readonly ItemEffect[];
  readonly wasCreated: boolean;
  readonly wasRemoved: boolean;
  /** The folder of the run's document. */
  readonly folder?: string;
}

export interface RevertInstance {
  readonly type: string;
  readonly properties: ValueMap;
}

/** A type's adjustment of a proposed revert. Without `properties`, the change cannot be undone. */
export interface AdjustedRevert {
  readonly properties?: ValueMap;
  /** Instances that take back the change's other effects, and run before or after its own. */
  readonly earlier?: readonly RevertInstance[];
  readonly later?: readonly RevertInstance[];
  /** A sentence that says what cannot be restored. */
  readonly unrestorable?: string;
}

/** What is true of a type whatever its input, for the engine, the history and the fleet. */
export interface TypeRules {
  readonly exporting?: ExportRules;
  /**
   * A change to files is reverted from the history's copies. Any other change, and an edit of a file that has no copy,
   * is reverted by setting the earlier state. This adds what that state does not tell.
   */
  readonly revert?: (proposed: ProposedRevert) => AdjustedRevert;
  /** The properties that hold paths relative to the document's folder: the one changed, and the one copied from. */
  readonly pathProperties?: { readonly target: string; readonly source?: string };
  /** A change runs a command of the user's, whose results no plan can show and no revert can undo. */
  readonly runsCommand?: boolean;
  /** A type that reads files is planned after all earlier instances. One that writes them is applied after them too. */
  readonly fileAccess?: 'read' | 'write';
  /** Properties that are data for the type alone. A plan and the history leave them out of the input that they show. */
  readonly hiddenProperties?: readonly string[];
  /** Whether the state for this input is shown unredacted. Only Echo uses this. */
  readonly showsSecrets?: (input: ValueMap) => boolean;
}

/**
 * A resource that is written once and runs two ways: called by the engine, or spawned through its manifest. An input is
 * exactly what the executable would read from stdin, so it holds no `Secret`. Each method fails with a `Failure`.
 */
export interface BuiltIn extends TypeRules {
  readonly type: string;
  /** The resource manifest without its schema, which is costly to derive and seldom needed. */
  readonly manifest: ResourceManifest;
  schema(): ValueMap;
  get(input: ValueMap | undefined, host: Host): Promise<ValueMap>;
  test(input: ValueMap, host: Host): Promise<BuiltInTestResult>;
  /** Makes the comparison of `test`, and works out the change from it. It changes nothing. */
  plan(input: ValueMap, host: Host, overlay?: Overlay): Promise<BuiltInChange>;
  apply(change: BuiltInChange, input: ValueMap, host: Host): Promise<Applied>;
  export(input: ValueMap | undefined, host: Host): Promise<readonly ValueMap[]>;
  /** Whether a change needs more rights than this process has. It runs no command of the user's. */
  needsElevation(input: ValueMap, host: Host): Promise<boolean>;
  /** Why the type cannot work on this machine, if it cannot. */
  whyUnavailable(host: Host): Promise<string | undefined>;
  examples(): readonly Example[];
  /** What a reader of the reference needs beyond the descriptions: paragraphs of Markdown. */
  readonly remarks: readonly string[];
}

/** Types a set of export rules. The cast is safe: the rules see only the states of the type's own export. */
export const exportRules = <State>(rules: ExportRules<State>): ExportRules => rules as ExportRules;
