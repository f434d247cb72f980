import { valueAt, type Value } from '../../value/value';
import type { DocumentAction } from './action';

/** The name and type of each instance that an action touches. If they differ in two texts, its paths hold in only one. */
export const identitiesIn = (data: Value | undefined, action: DocumentAction): Value =>
  [action.at, ...('on' in action && action.on ? [action.on] : [])].flatMap((path) =>
    ['name', 'type'].map((key) => valueAt(data, [...path, key]) ?? null),
  );
