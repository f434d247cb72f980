import { EMPTY_MAP, isMap, valueAt, type Path, type Value, type ValueMap } from '#shared/value/value';
import { act } from '../../stores/editing/edit-queue';
import type { FormChange } from '../../ui/schema-form/change';

/** The instance or document that a part of the form edits. */
export interface FormSubject {
  readonly documentId: string;
  readonly at: Path;
  readonly data: ValueMap;
}

export function mapAt(value: Value | undefined, path: Path): ValueMap {
  const part = valueAt(value, path);
  return isMap(part) ? part : EMPTY_MAP;
}

/** Takes the changes of a form that shows the part of the subject at `base`. */
export const changesOf =
  ({ documentId, at }: FormSubject, ...base: Path) =>
  ({ path, value, typed }: FormChange): void =>
    void act(documentId, { kind: 'set', at, path: [...base, ...path], value }, { typed });
