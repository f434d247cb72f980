import type { Context } from '../context';

/**
 * A cache that lasts for one run. A run has many contexts, but all of them share one `secrets` object, so that is the key.
 */
export function perRun<Item>(): (context: Context, key: string, make: () => Item) => Item {
  const runs = new WeakMap<object, Map<string, Item>>();
  return ({ secrets }, key, make) => {
    const items = runs.get(secrets) ?? new Map<string, Item>();
    const item = items.get(key) ?? make();
    runs.set(secrets, items.set(key, item));
    return item;
  };
}
