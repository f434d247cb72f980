import { cached } from '#shared/value/once';
import type { Context } from './context';

/**
 * A cache that lasts for one run. It is keyed by `context.secrets`, the one object that all of a run's contexts share.
 */
export function perRun<Item>(): (context: Context, key: string, make: () => Item) => Item {
  const runs = new WeakMap<object, Map<string, Item>>();
  return ({ secrets }, key, make) => {
    const items = runs.get(secrets) ?? new Map<string, Item>();
    runs.set(secrets, items);
    return cached(items, key, make);
  };
}
