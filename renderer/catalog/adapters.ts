import { useMemo } from 'react';
import { useCatalog } from './catalog-store';

/** The adapter that runs each adapted type of this machine, by the type's name in lower case. */
export function useAdapters(): ReadonlyMap<string, string> {
  const types = useCatalog(({ listing }) => listing?.types);
  return useMemo(
    () =>
      new Map(
        types?.flatMap(({ entry: { type, requireAdapter } }) =>
          requireAdapter ? [[type.toLowerCase(), requireAdapter]] : [],
        ),
      ),
    [types],
  );
}
