import type { ValueMap } from '../value/value';

/** A document lists its instances in this order, which is one that a fresh machine can be set up in. */
export const EXPORT_STAGES = ['accounts', 'software', 'files', 'settings', 'services'] as const;
export type ExportStage = (typeof EXPORT_STAGES)[number];

/** Names an instance by its type and its `label`. */
export interface Need {
  readonly type: string;
  readonly label: string;
}

/** What a type says about one of its states, beyond what its schema tells. */
export interface ExportNotes {
  /** It has no place in any document, not even one that holds everything. */
  readonly isPassedOver?: boolean;
  /** False for what came with the system, and was not an administrator's choice. */
  readonly chosen?: boolean;
  /** Properties that would only be noise in a document, or tie it to one machine. */
  readonly leaveOut?: readonly string[];
  /** Properties that a document needs and no state has. */
  readonly add?: object;
  /** Properties that are to become secure parameters. */
  readonly secrets?: readonly string[];
  /** What must be there first. A need that is not in the document is passed over. */
  readonly needs?: readonly Need[];
}

/** An instance that may go into a document. */
export interface ExportedInstance {
  readonly type: string;
  /** What tells it from the others of its type, such as a login name or a path. */
  readonly label: string;
  /** Its name in the document, unless another instance has that already. */
  readonly name: string;
  readonly stage: ExportStage;
  readonly chosen: boolean;
  readonly needs: readonly Need[];
  /** Ready for a document, except that its secrets are still `Secret`s. */
  readonly properties: ValueMap;
  /** Any other keys that the instance has in a document, such as `directives`. */
  readonly otherKeys: ValueMap;
}
