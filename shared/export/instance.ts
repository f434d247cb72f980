import type { ValueMap } from '../value/value';

/** An exported document lists its instances in this order, which works for setting up a fresh machine. */
export const EXPORT_STAGES = ['accounts', 'software', 'files', 'settings', 'services'] as const;
export type ExportStage = (typeof EXPORT_STAGES)[number];

/** A dependency on another exported instance, by its type and its `label`. */
export interface ExportDependency {
  readonly type: string;
  readonly label: string;
}

/** How a type wants one of its states exported, beyond what its schema says. */
export interface ExportNotes {
  /** Never export this state, not even in an export of everything. */
  readonly isExcluded?: boolean;
  /** False for what came with the system, and was not an administrator's choice. */
  readonly chosen?: boolean;
  /** Properties to omit, because they would be noise or would tie the document to one machine. */
  readonly leaveOut?: readonly string[];
  /** Properties to add: a document needs them, but the state lacks them. */
  readonly add?: object;
  /** Properties that look like credentials. Every kind of export withholds them. */
  readonly secrets?: readonly string[];
  /** Its values are known to be no secret, so they are exported even from a file that not everyone can reach. */
  readonly isHarmless?: boolean;
  /** The instances that it depends on. Those that are not in the document are ignored. */
  readonly needs?: readonly ExportDependency[];
}

/** An instance that may go into a document. */
export interface ExportedInstance {
  readonly type: string;
  /** What identifies it among the instances of its type, such as a login name or a path. */
  readonly label: string;
  /** Its name in the document, unless another instance has that already. */
  readonly name: string;
  readonly stage: ExportStage;
  readonly chosen: boolean;
  readonly needs: readonly ExportDependency[];
  /** Ready for a document, except that its secrets are still `Secret`s. */
  readonly properties: ValueMap;
  /** Any other keys that the instance has in a document, such as `directives`. */
  readonly otherKeys: ValueMap;
}
