import type { Path, Value } from '#shared/value/value';
import type { Host } from '../kit/built-in';

/**
 * What the text of a kind of file means. A revert first tries to undo an edit line by line, which keeps the old
 * spelling and place. It takes that result only if the data is then right, and otherwise calls `write`.
 */
export interface TextFormat {
  /** Stored in journals and revert documents, so it never changes. */
  readonly name: string;
  /** Its lists are of values that are added and removed one by one, so a later addition is no conflict. */
  readonly mergesLists?: boolean;
  /**
   * All the data of the text, as maps within maps. Each leaf is one thing that can be edited without the others, and its
   * path names it in a conflict. Throws a `Failure` for a text that is not valid.
   */
  read(text: string, host: Host): Value | undefined | Promise<Value | undefined>;
  /** Gives the text with this value at the path, or without the path. The value is a part of what `read` has given. */
  write(text: string, path: Path, value: Value | undefined, host: Host): string | Promise<string>;
}
