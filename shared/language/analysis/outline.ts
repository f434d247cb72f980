import type { Range } from '../../problem/diagnostic';
import type { Path } from '../../value/value';

/** An instance as it is written. A loop is one node, whatever its count. */
export interface OutlineNode {
  /** `formatPath(path)`. A run's instances are matched to their nodes by this id. */
  readonly id: string;
  readonly path: Path;
  /** Evaluated where that needs no machine, otherwise as written. */
  readonly name: string;
  readonly type: string;
  readonly range: Range;
  /** `off` when the condition is known not to hold under the current parameters. Absent without a condition. */
  readonly condition?: 'on' | 'off' | 'unknown';
  /** `firstName` is the name of the first iteration, if it is known. */
  readonly loop?: { readonly count?: number; readonly firstName?: string };
  /** The instances of a Group, an Assertion or an adapter. */
  readonly children: readonly OutlineNode[];
}

/** From the dependency to its dependent. An implied edge comes from `reference()` or `stateChanged()`. */
export interface OutlineEdge {
  readonly from: string;
  readonly to: string;
  readonly implied: boolean;
}

export interface Outline {
  readonly nodes: readonly OutlineNode[];
  readonly edges: readonly OutlineEdge[];
}
