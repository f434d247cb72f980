/** Memoises `make`, which runs on the first call. */
export function once<Result extends object>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

/** The cache's entry for the key. `make` provides it the first time. */
export function cached<Key, Result>(cache: Map<Key, Result>, key: Key, make: () => Result): Result {
  const result = cache.get(key) ?? make();
  cache.set(key, result);
  return result;
}
