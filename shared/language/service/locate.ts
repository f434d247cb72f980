import { within, writtenAt, type Origin } from '../../document/origin';
import type { Range } from '../../problem/diagnostic';
import { isList, isMap } from '../../value/value';
import { unitsIn, type AnalysisUnit } from '../analysis/unit';

export interface NodeAtOffset {
  readonly unit: AnalysisUnit;
  readonly origin: Origin;
  readonly part: 'key' | 'value';
}

export const covers = ({ start, end }: Range, offset: number): boolean => start <= offset && offset < end;

/** The innermost key or value at the offset, in or below the origin. */
export function descend(origin: Origin, offset: number): Omit<NodeAtOffset, 'unit'> {
  const value = writtenAt(origin);
  for (const step of isList(value) || isMap(value) ? value.keys() : []) {
    const child = within(origin, step);
    const { parsed, path } = child;
    if (isMap(value) && covers(parsed.rangeOf(path, 'key'), offset)) return { origin: child, part: 'key' };
    if (covers(parsed.rangeOf(path), offset)) return descend(child, offset);
  }
  return { origin, part: 'value' };
}

/** The innermost key or value that is written at the offset. */
export function locate(top: AnalysisUnit, offset: number): NodeAtOffset {
  const holds = ({ document: { origin } }: AnalysisUnit): boolean =>
    writtenAt(origin) !== undefined && covers(origin.parsed.rangeOf(origin.path), offset);
  const unit = unitsIn(top).findLast(holds) ?? top;
  return { unit, ...descend(unit.document.origin, offset) };
}
