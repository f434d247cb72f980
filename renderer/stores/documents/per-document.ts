import { create } from 'zustand';
import { documentById, onDocumentClosed } from './document-store';

interface PerDocument<Entry> {
  /** A React hook that returns the document's entry. */
  readonly use: (id: string | undefined) => Entry | undefined;
  readonly get: (id: string | undefined) => Entry | undefined;
  /** Does nothing for a document that was closed meanwhile. */
  readonly set: (id: string, entry: Entry) => void;
  readonly subscribe: (listener: () => void) => void;
}

/** Creates a store with an entry for each open document. Closing a document removes its entry. */
export function storePerDocument<Entry>(): PerDocument<Entry> {
  const useEntries = create<Partial<Record<string, Entry>>>(() => ({}));
  onDocumentClosed((id) => useEntries.setState(({ [id]: _closed, ...open }) => open, true));
  return {
    use: function useEntry(id) {
      return useEntries((entries) => entries[id ?? '']);
    },
    get: (id) => useEntries.getState()[id ?? ''],
    subscribe: useEntries.subscribe,
    set(id, entry) {
      if (documentById(id)) useEntries.setState({ [id]: entry });
    },
  };
}
