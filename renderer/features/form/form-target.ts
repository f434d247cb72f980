import { asMap, valueAt, type Path, type Value, type ValueMap } from '#shared/value/value';
import { editOrWarn } from '../../stores/editing/edit-queue';
import type { FormChange } from '../../ui/schema-form/change';

/** The instance or document that a part of the form edits. */
export interface FormTarget {
  readonly documentId: string;
  readonly at: Path;
  readonly data: ValueMap;
}

export function mapAt(value: Value | undefined, path: Path): ValueMap {
  const part = valueAt(value, path);
  return asMap(part);
}

/** Returns the change handler for a form that edits the target's value at `base`. */
export const changesOf =
  ({ documentId, at }: FormTarget, ...base: Path) =>
  ({ path, value, typed }: FormChange): void =>
    void editOrWarn(documentId, { kind: 'set', at, path: [...base, ...path], value }, { typed });
