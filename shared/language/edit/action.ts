import type { ResourceEntry } from '../../manifest/entry';
import type { TextEdit } from '../../problem/diagnostic';
import { valueAt, type Path, type Value, type ValueMap } from '../../value/value';

export type Section = 'parameters' | 'variables' | 'outputs';

export interface NewInstance {
  readonly known: {
    readonly entry: Pick<ResourceEntry, 'type' | 'requireAdapter'> & { readonly version?: string };
    readonly schema?: ValueMap;
  };
  /** By default the type's own name. */
  readonly name?: string;
  /** What the user typed into the form, or an actual state. */
  readonly properties: ValueMap;
  readonly pinsVersion?: boolean;
}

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

export interface DocumentEdit {
  readonly edits: readonly TextEdit[];
  /** The new path of the instance that was added, copied or moved. */
  readonly select?: Path;
}

export interface RefusedEdit {
  /** The message to show. */
  readonly refusal: string;
  /** The outline ids of the cycle that the dependency would create. Each would wait for the one before it. */
  readonly cycle?: readonly string[];
}

export type EditResult = DocumentEdit | RefusedEdit;

/** The name and type of each instance that an action touches. If these have changed, the action's paths are stale. */
export const identitiesIn = (data: Value | undefined, action: DocumentAction): Value =>
  [action.at, ...('on' in action && action.on ? [action.on] : [])].flatMap((path) =>
    ['name', 'type'].map((key) => valueAt(data, [...path, key]) ?? null),
  );
