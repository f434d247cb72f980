import type { CatalogListing } from '#shared/ipc/catalog';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { create } from 'zustand';
import { api } from '../ipc';

interface CatalogState {
  /** The last listing stays while the next one loads. */
  readonly listing?: CatalogListing;
  readonly loading: boolean;
  /** Why the last search failed. */
  readonly problems?: readonly Diagnostic[];
}

/** The resource types of this machine. */
export const useCatalog = create<CatalogState>(() => ({ loading: true }));

export async function loadCatalog({ refresh = false } = {}): Promise<void> {
  useCatalog.setState({ loading: true, problems: undefined });
  try {
    useCatalog.setState({ listing: await api.loadCatalog({ refresh }), loading: false });
  } catch (error) {
    useCatalog.setState({ problems: asFailure(error).diagnostics, loading: false });
  }
}
