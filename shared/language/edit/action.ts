import type { TextEdit } from '../../problem/diagnostic';
import type { Path, Value, ValueMap } from '../../value/value';
import type { NewInstance } from './new-instance';

export type Section = 'parameters' | 'variables' | 'outputs';

/**
 * An edit that the form or the graph asks for. `at` is the path of an instance, or of a document: the empty path, or
 * the properties of a group.
 */
export type DocumentAction = { readonly at: Path } & (
  | { readonly kind: 'set'; readonly path: Path; readonly value: Value | undefined }
  | { readonly kind: 'fill'; readonly properties: ValueMap }
  | { readonly kind: 'add'; readonly instance: NewInstance; readonly on?: Path }
  | { readonly kind: 'rename'; readonly name: string }
  | { readonly kind: 'renameEntry'; readonly section: Section; readonly entry: string; readonly name: string }
  | { readonly kind: 'move'; readonly by: 1 | -1 }
  | { readonly kind: 'addDependency' | 'removeDependency'; readonly on: Path }
  | { readonly kind: 'duplicate' | 'remove' | 'startLoop' | 'endLoop' | 'removeBrokenDependencies' }
);

export interface Change {
  readonly edits: readonly TextEdit[];
  /** The new path of the instance that was added, copied or moved. */
  readonly select?: Path;
}

export interface Refusal {
  /** The message to show. */
  readonly refusal: string;
  /** The outline ids of the cycle that the dependency would create. Each would wait for the one before it. */
  readonly cycle?: readonly string[];
}

export type Verdict = Change | Refusal;
