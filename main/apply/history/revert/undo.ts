import type { ValueMap } from '#shared/value/value';

/** An instance of a revert, before it has a name. Its properties are plain values, not yet escaped. */
export interface Undo {
  readonly type: string;
  readonly properties: ValueMap;
  /** Other keys of the instance, as they were written. */
  readonly fields?: ValueMap;
  /** The path on the disk that it removes or puts back. */
  readonly path?: string;
}

/** How one instance of a run is undone. */
export interface Undoing {
  /** In the order in which they must run. */
  readonly undos: readonly Undo[];
  /** A sentence for each thing that cannot be put back. */
  readonly losses: readonly string[];
}

export const lost = (reason: string): Undoing => ({ undos: [], losses: [reason] });
