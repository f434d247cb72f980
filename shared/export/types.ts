import type { Diagnostic } from '../problem/diagnostic';

/** A type that can list its instances. */
export interface ExportableType {
  readonly type: string;
  readonly description?: string;
  /** When the type is included in an export: see `ExportRules.when`. */
  readonly when: 'always' | 'underPath' | 'inventory' | 'byName';
  /** Why it cannot work on this machine, or under this system root. */
  readonly unavailable?: string;
}

/** Progress in listing one type: `started`, any warnings, and then `listed` or `failed`. */
export type ExportEvent<Instance> = { readonly type: string } & (
  | { readonly kind: 'started' }
  | { readonly kind: 'warning'; readonly text: string }
  | { readonly kind: 'listed'; readonly instances: readonly Instance[]; readonly seconds: number }
  | { readonly kind: 'failed'; readonly problems: readonly Diagnostic[] }
);
