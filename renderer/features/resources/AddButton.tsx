import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { referenceTo } from '#shared/ipc/catalog';
import type { KnownType } from '#shared/language/analysis/known-type';
import { addInstance } from '#shared/language/edit/new-instance';
import type { NewInstance } from '#shared/language/edit/action';
import { readTree } from '#shared/text/edit/read-tree';
import { parseText } from '#shared/text/parse';
import type { Path } from '#shared/value/value';
import AddIcon from '@mui/icons-material/Add';
import Button from '@mui/material/Button';
import { activeDocument, documentById, fileOf, useActiveDocument } from '../../stores/documents/document-store';
import { editDocument } from '../../stores/documents/edit-document';
import { newDocument } from '../../stores/documents/opening';
import { openPlace } from '../../stores/documents/selection-store';
import { api } from '../../stores/ipc';
import { runInBackground, toast } from '../../ui/components/Toasts';

type Installed = NewInstance & { readonly known: KnownType };

const EMPTY_DOCUMENT = `$schema: ${DOCUMENT_SCHEMA_URI}\nresources:\n`;

async function showInstance(id: string, path: Path): Promise<void> {
  const document = documentById(id);
  if (!document) return;
  const parsed = parseText({ file: fileOf(document), text: document.text });
  await openPlace(parsed.placeOf([...path, 'name']));
}

async function addToDocument(instance: Installed): Promise<void> {
  const { entry } = instance.known;
  // The schema tells which properties are secret, so nothing is added without it.
  const schema = instance.known.schema ?? (await api.schemaOf(referenceTo(entry)));
  const id = activeDocument()?.id ?? newDocument({ text: EMPTY_DOCUMENT });
  const { edits, select, name, withheld } = addInstance(readTree(documentById(id)?.text ?? ''), {
    ...instance,
    known: { entry, schema },
  });
  await editDocument(id, edits);
  await showInstance(id, select);
  if (withheld.length === 0) return;
  const detail = `A secret does not belong in a document. Give ${withheld.join(', ')} through a secure parameter.`;
  toast({ tone: 'warning', title: `${name} was added without its secrets`, detail });
}

export function AddButton({ label, ...instance }: Installed & { readonly label?: string }) {
  const document = useActiveDocument();
  return (
    <Button
      startIcon={<AddIcon />}
      title={`Adds an instance to ${document?.name ?? 'a new configuration'}`}
      onClick={() => runInBackground('The instance could not be added', () => addToDocument(instance))}
    >
      {label ?? (document ? 'Add to configuration' : 'Add to a new configuration')}
    </Button>
  );
}
