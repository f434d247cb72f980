import { useState } from 'react';

/** The first value that came with this key, so that what depends on it is not worked out again. */
export function useSteady<Held>(value: Held, key: string): Held {
  const [kept, keep] = useState({ value, key });
  if (kept.key === key) return kept.value;
  keep({ value, key });
  return value;
}
