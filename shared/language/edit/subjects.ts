import { failure } from '../../problem/failure';
import { formatPath, type Path } from '../../value/value';
import type { Inspection } from '../analysis/inspect';
import { subjectsIn, unitsIn, type Subject, type Unit } from '../analysis/unit';

/** An instance, and the unit that contains it. */
export interface Placed extends Subject {
  readonly unit: Unit;
}

export const idOf = ({ instance }: Pick<Subject, 'instance'>): string => formatPath(instance.origin.path);

export const nameOf = ({ instance, members }: Subject): string => members[0]?.name ?? instance.name;

export function subjectAt({ top, parsed }: Inspection, path: Path): Placed {
  const id = formatPath(path);
  for (const unit of unitsIn(top)) {
    const subject = subjectsIn(unit).find((each) => each.instance.origin.parsed === parsed && idOf(each) === id);
    if (subject) return { ...subject, unit };
  }
  throw failure('failed', `There is no instance at ${id}.`);
}
