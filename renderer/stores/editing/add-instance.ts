import type { NewInstance } from '#shared/language/edit/action';
import { EMPTY_MAP } from '#shared/value/value';
import { loadTypeDetails, useKnownTypes } from '../catalog/known-types';
import { storePerDocument } from '../documents/per-document';
import { showWorkTab, useNavigation } from '../window/navigation-store';
import { editOrWarn } from './edit-queue';
import type { Destination } from './instance-commands';

/** Asks the form to focus the instance's name field. The form clears the request once it has done so. */
export const nameFocusRequests = storePerDocument<boolean>();

/** Adds an instance, and opens it in the form unless the user is working in the graph. */
export async function addInstanceOf(
  { entry }: NewInstance['known'],
  { documentId, at, on }: Destination,
): Promise<void> {
  // The schema says which properties are required, and some resources must be asked for it.
  await loadTypeDetails([entry.type]);
  const known = useKnownTypes.getState().types?.find((each) => each.entry === entry) ?? { entry };
  const isAdded = await editOrWarn(documentId, { kind: 'add', at, on, instance: { known, properties: EMPTY_MAP } });
  if (!isAdded || useNavigation.getState().workTab === 'graph') return;
  showWorkTab('form');
  nameFocusRequests.set(documentId, true);
}
