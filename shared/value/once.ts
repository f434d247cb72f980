/** Memoises `make`, which runs on the first call. */
export function once<Result extends object>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}
