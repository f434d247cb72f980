import type { Context } from '../context';

/**
 * A store whose items are made once in each run, and go when the run does. The contexts of a run are many, but they
 * share one ledger of secrets, so that stands for the run.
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
