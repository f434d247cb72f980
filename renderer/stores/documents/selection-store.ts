import type { Place, Range } from '#shared/problem/diagnostic';
import { showScreen, useNavigation } from '../window/navigation-store';
import { activateDocument, documentAt, fileOf, useDocuments } from './document-store';
import { openPath } from './opening';
import { storePerDocument } from './per-document';

interface Selection {
  /** The outline node. */
  readonly nodeId?: string;
  /** Which of the node's instances, when it is a loop or an include and one was picked from the results. */
  readonly instanceKey?: string;
  /** The selection came from the text cursor, so the editor need not scroll to it. */
  readonly fromText?: boolean;
}

/** The one selection that the text, the outline, the graph and the results all show. */
export const selections = storePerDocument<Selection>();

/** A range for the editor to select and focus. The editor clears the request once it has done so. */
export const revealRequests = storePerDocument<Range | undefined>();

/** Shows the place of a diagnostic in the editor, and opens its file if need be. */
export async function openPlace({ file, range }: Place): Promise<void> {
  let document = useDocuments.getState().documents.find((open) => fileOf(open) === file);
  if (!document) {
    await openPath(file);
    document = documentAt(file);
  }
  if (!document) return;
  activateDocument(document.id);
  showScreen('configurations');
  useNavigation.setState({ maximized: false });
  revealRequests.set(document.id, range);
}
