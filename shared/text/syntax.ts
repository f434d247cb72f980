import type { Range } from '../problem/diagnostic';
import type { Path, Value } from '../value/value';

export type Format = 'yaml' | 'json';

/**
 * Whether the text looks like JSON. Unlike the parsed format, this stays true for half-typed JSON that is valid YAML.
 */
export const startsAsJson = (text: string): boolean => /^\s*(?:\{\s*(?:["}/]|$)|\/[/*])/.test(text);

export interface SyntaxProblem {
  readonly message: string;
  readonly range: Range;
}

/** The ranges of a value and of its key. */
export interface Span {
  readonly value: Range;
  readonly key?: Range;
}

/** The result of the YAML reader and of the JSON reader. */
export interface Syntax {
  readonly format: Format;
  /** As much as could be read, even after an error. Absent for an empty text. */
  readonly value: Value | undefined;
  readonly problems: readonly SyntaxProblem[];
  /** The span at the path, or else at the longest part of the path that exists. */
  spanAt(path: Path): Span;
}

/** Finds an object's entry by its key. Each object is indexed once, as an editor asks for every place in it. */
export function entryFinder<Entry>(keyOf: (entry: Entry) => unknown) {
  const indexes = new WeakMap<readonly Entry[], Map<unknown, Entry>>();
  return (entries: readonly Entry[], key: Path[number]): Entry | undefined => {
    const index = indexes.get(entries) ?? new Map(entries.map((entry) => [keyOf(entry), entry]));
    indexes.set(entries, index);
    return index.get(key);
  };
}
