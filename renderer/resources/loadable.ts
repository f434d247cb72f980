import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';

export type Loadable<Loaded> =
  | { readonly status: 'loading' }
  | { readonly status: 'failed'; readonly problems: readonly Diagnostic[] }
  | { readonly status: 'loaded'; readonly value: Loaded };

export const settled = <Loaded>(work: Promise<Loaded>): Promise<Loadable<Loaded>> =>
  work.then(
    (value) => ({ status: 'loaded', value }),
    (error: unknown) => ({ status: 'failed', problems: asFailure(error).diagnostics }),
  );
