import type { Range } from '../../problem/diagnostic';
import type { Value } from '../../value/value';
import type { Format } from '../syntax';

/** A value as it is written. Its range leaves out its anchor and tag, and any comment after it. */
export interface TreeNode extends Range {
  /** `inline` is a scalar, an alias, or a collection in a form so rare that it is only ever rewritten whole. */
  readonly style: 'inline' | 'block-scalar' | 'flow' | 'block';
  readonly value: Value;
  /** Where its anchor or tag starts. Without those, `start`. */
  readonly outerStart: number;
  readonly anchor?: string;
  readonly members: readonly Member[];
}

/** An entry of an object, or an item of an array with its dash. */
export interface Member extends Range {
  readonly key?: Range & { readonly name: string };
  /** Just after the colon or the dash. */
  readonly afterIndicator: number;
  readonly node: TreeNode;
}

export interface Alias extends Range {
  /** The offset of the anchored value. */
  readonly target: number;
  readonly value: Value;
}

/** JSON and YAML in one shape, since JSON is edited just as YAML's flow style is. */
export interface Tree {
  readonly text: string;
  readonly format: Format;
  readonly lineEnd: string;
  /** Absent if the text holds no value. */
  readonly root: TreeNode | undefined;
  readonly aliases: readonly Alias[];
}

/** White space and comments. */
export const TRIVIA: Record<Format, RegExp> = {
  json: /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y,
  yaml: /(?:[ \t\r\n]+|#[^\r\n]*)*/y,
};

export const contains = (outer: Range, offset: number): boolean => outer.start <= offset && offset < outer.end;
