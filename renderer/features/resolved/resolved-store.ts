import { useShallow } from 'zustand/react/shallow';
import { useCatalog } from '../../stores/catalog/catalog-store';
import type { OpenDocument } from '../../stores/documents/document-store';
import { storePerDocument } from '../../stores/documents/per-document';
import { api } from '../../stores/ipc';
import { toLoadable, type Loadable } from '../../ui/components/loadable';

interface Resolution {
  /** The text that was resolved. The document may have been edited since. */
  readonly text: string;
  readonly result: Loadable<string>;
  readonly cancel: () => void;
}

export const resolutions = storePerDocument<Resolution | undefined>();

/** The types of the extensions that rewrite a document before it runs, in their order. */
export const useResolvers = (): string[] =>
  useCatalog(
    useShallow(
      ({ listing }) => listing?.extensions.flatMap(({ type, manifest }) => (manifest.resolve ? type : [])) ?? [],
    ),
  );

export async function resolveDocument({ id, text, path, name }: OpenDocument): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const cancel = (): void => {
    controller.abort();
    resolutions.set(id, undefined);
  };
  resolutions.set(id, { text, cancel, result: { status: 'loading' } });
  const result = await toLoadable(api.resolveDocument({ text, path, name }, { signal }));
  if (!signal.aborted) resolutions.set(id, { text, cancel, result });
}
