import type { Encoding } from '#shared/text/encoding';
import { create } from 'zustand';

export interface OpenDocument {
  /** Stays the same when the document is saved under another name. */
  readonly id: string;
  readonly name: string;
  /** Absent until the document is first saved. */
  readonly path?: string;
  /** The single source of truth for the document. Change it with `editDocument`. */
  readonly text: string;
  readonly savedText: string;
  readonly encoding: Encoding;
  readonly version?: string;
  readonly isExample?: boolean;
}

interface Documents {
  /** In the order of their tabs. */
  readonly documents: readonly OpenDocument[];
  readonly activeId?: string;
}

export const useDocuments = create<Documents>(() => ({ documents: [] }));

const activeOf = ({ documents, activeId }: Documents): OpenDocument | undefined =>
  documents.find(({ id }) => id === activeId);

export const useActiveDocument = (): OpenDocument | undefined => useDocuments(activeOf);
export const activeDocument = (): OpenDocument | undefined => activeOf(useDocuments.getState());

export const documentById = (wanted: string): OpenDocument | undefined =>
  useDocuments.getState().documents.find(({ id }) => id === wanted);

export const documentAt = (wanted: string): OpenDocument | undefined =>
  useDocuments.getState().documents.find(({ path }) => path === wanted);

export const isUnsaved = ({ text, savedText }: OpenDocument): boolean => text !== savedText;

/** The file name that diagnostics use for the document. */
export const fileOf = ({ path, name }: OpenDocument): string => path ?? name;

export function activateDocument(activeId: string): void {
  useDocuments.setState({ activeId });
}

/** Goes to the next tab (1) or the previous one (-1), and around at the ends. */
export function activateNeighbour(step: 1 | -1): void {
  const { documents, activeId } = useDocuments.getState();
  const index = documents.findIndex(({ id }) => id === activeId);
  useDocuments.setState({ activeId: documents.at((index + step) % documents.length)?.id });
}

export function addDocument(document: Omit<OpenDocument, 'id'>): string {
  const id = crypto.randomUUID();
  useDocuments.setState(({ documents }) => ({ documents: [...documents, { ...document, id }], activeId: id }));
  return id;
}

export function updateDocument(id: string, change: Partial<OpenDocument>): void {
  useDocuments.setState(({ documents }) => ({
    documents: documents.map((document) => (document.id === id ? { ...document, ...change } : document)),
  }));
}

export function removeDocument(removedId: string): void {
  useDocuments.setState(({ documents, activeId }) => {
    const index = documents.findIndex(({ id }) => id === removedId);
    const neighbour = documents[index + 1] ?? documents[index - 1];
    return {
      documents: documents.filter(({ id }) => id !== removedId),
      activeId: activeId === removedId ? neighbour?.id : activeId,
    };
  });
}

/** Lets a feature release its state for a document when that is closed. */
export function onDocumentClosed(listener: (id: string) => void): void {
  useDocuments.subscribe(({ documents }, before) => {
    if (documents.length >= before.documents.length) return;
    for (const { id } of before.documents) if (!documentById(id)) listener(id);
  });
}
