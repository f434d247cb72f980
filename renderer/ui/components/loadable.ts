import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { useEffect, useState } from 'react';

export type Loadable<Loaded> =
  | { readonly status: 'loading' }
  | { readonly status: 'failed'; readonly problems: readonly Diagnostic[] }
  | { readonly status: 'loaded'; readonly value: Loaded };

export const toLoadable = <Loaded>(work: Promise<Loaded>): Promise<Loadable<Loaded>> =>
  work.then(
    (value) => ({ status: 'loaded', value }),
    (error: unknown) => ({ status: 'failed', problems: asFailure(error).diagnostics }),
  );

/**
 * What `load` gives for a key. It is loaded again for a new `revision`, and until then the earlier value stays.
 * `load` must be the same function in each render.
 */
export function useLoaded<Loaded>(
  load: (key: string) => Promise<Loaded>,
  key: string,
  revision?: unknown,
): Loadable<Loaded> {
  const [last, setLast] = useState<{ key: string; result: Loadable<Loaded> }>();
  useEffect(() => {
    let isWanted = true;
    void toLoadable(load(key)).then((result) => {
      if (isWanted) setLast({ key, result });
    });
    return () => {
      isWanted = false;
    };
  }, [load, key, revision]);
  return last?.key === key ? last.result : { status: 'loading' };
}
