/** Puts off costly work until its result is first asked for. */
export function once<Result extends object>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}
