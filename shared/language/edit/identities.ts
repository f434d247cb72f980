import { valueAt, type Value } from '../../value/value';
import type { DocumentAction } from './action';

/** The name and type of each instance that an action touches. If these have changed, the action's paths are stale. */
export const identitiesIn = (data: Value | undefined, action: DocumentAction): Value =>
  [action.at, ...('on' in action && action.on ? [action.on] : [])].flatMap((path) =>
    ['name', 'type'].map((key) => valueAt(data, [...path, key]) ?? null),
  );
