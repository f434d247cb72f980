import { failure } from '../../problem/failure';
import { formatPath, type Path } from '../../value/value';
import type { DocumentInspection } from '../analysis/inspect';
import { analyzedInstancesIn, unitsIn, type AnalysisUnit, type AnalyzedInstance } from '../analysis/unit';

/** An instance, and the unit that contains it. */
export interface InstanceInUnit extends AnalyzedInstance {
  readonly unit: AnalysisUnit;
}

export const idOf = ({ instance }: Pick<AnalyzedInstance, 'instance'>): string => formatPath(instance.origin.path);

export const nameOf = ({ instance, expansion }: AnalyzedInstance): string => expansion[0]?.name ?? instance.name;

export function instanceAt({ top, parsed }: DocumentInspection, path: Path): InstanceInUnit {
  const id = formatPath(path);
  for (const unit of unitsIn(top)) {
    const analyzed = analyzedInstancesIn(unit).find(
      (each) => each.instance.origin.parsed === parsed && idOf(each) === id,
    );
    if (analyzed) return { ...analyzed, unit };
  }
  throw failure('failed', `There is no instance at ${id}.`);
}
