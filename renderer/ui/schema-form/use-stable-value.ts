import { useState } from 'react';

/** Returns the same value until the key changes, so that memoised dependents are not recomputed. */
export function useStableValue<Stable>(value: Stable, key: string): Stable {
  const [kept, keep] = useState({ value, key });
  if (kept.key === key) return kept.value;
  keep({ value, key });
  return value;
}
