import type { RunEntry, Unrestorable } from '#shared/history/past-run';
import type { RevertDocument } from '#shared/ipc/history';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import DialogActions from '@mui/material/DialogActions';
import FormControlLabel from '@mui/material/FormControlLabel';
import { useState } from 'react';
import { documentById } from '../../stores/documents/document-store';
import { newDocument } from '../../stores/documents/opening';
import { api } from '../../stores/ipc';
import { reviewChanges } from '../../stores/runs/review-store';
import { baseName, countOf } from '../../ui/components/format';
import { LargeDialog } from '../../ui/components/LargeDialog';
import { Muted, Pane, Spacer } from '../../ui/components/layout';
import { useLoaded } from '../../ui/components/loadable';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { CodeView } from '../../ui/monaco/CodeView';
import { color } from '../../ui/theme/tokens';
import { timeOf } from './run-filter';

const MAX_LISTED = 200;

const draftRevert = (id: string): Promise<RevertDocument> => api.draftRevert({ id });
const draftForcedRevert = (id: string): Promise<RevertDocument> => api.draftRevert({ id, force: true });

function Reasons({ label, items }: { readonly label: string; readonly items: readonly Unrestorable[] }) {
  return (
    <Box component="ul" aria-label={label} tabIndex={0} sx={{ maxHeight: 132, overflow: 'auto', m: 0, pl: 2 }}>
      {items.slice(0, MAX_LISTED).map(({ name, reason }, index) => (
        <li key={index}>
          <span style={{ fontWeight: 550 }}>{name}:</span> {reason}
        </li>
      ))}
      {items.length > MAX_LISTED && <li>The comments of the document list the rest.</li>}
    </Box>
  );
}

interface ForceProps {
  readonly force: boolean;
  readonly onForce: (force: boolean) => void;
}

function Conflicts({ items, force, onForce }: ForceProps & { readonly items: readonly Unrestorable[] }) {
  const control = <Checkbox checked={force} onChange={(_, checked) => onForce(checked)} />;
  return (
    <Notice tone="warning" action={<FormControlLabel label="Revert these too" control={control} />}>
      <strong>
        {countOf(items.length, 'conflict')} with later changes, which will be {force ? 'overwritten' : 'kept'}
      </strong>
      <Reasons label="Conflicts" items={items} />
    </Notice>
  );
}

function RevertPreview({ draft, ...forcing }: ForceProps & { readonly draft: RevertDocument }) {
  const { text, instanceCount, conflicts, unrestorable, systemRoot } = draft;
  const isWhole = conflicts.length + unrestorable.length === 0;
  if (instanceCount === 0 && isWhole) return <EmptyView title="Nothing to revert">This run changed nothing.</EmptyView>;
  return (
    <>
      {isWhole && <Notice tone="success">All that this run changed can be put back. Later changes stay.</Notice>}
      {conflicts.length > 0 && <Conflicts items={conflicts} {...forcing} />}
      {unrestorable.length > 0 && (
        <Notice tone="warning">
          <strong>{countOf(unrestorable.length, 'thing')} cannot be put back</strong>
          <Reasons label="Not restored" items={unrestorable} />
        </Notice>
      )}
      {systemRoot !== undefined && (
        <Notice tone="warning">
          The run changed the system under {systemRoot}. Save the document, and apply it on the command line with that
          --system-root.
        </Notice>
      )}
      <CodeView label="The document that reverts the run" text={text} language="yaml" />
    </>
  );
}

/** Shows the document that reverts a run, and what it cannot restore. It is reviewed and applied like any document. */
export function RevertDialog({ entry, onClose }: { readonly entry: RunEntry; readonly onClose: () => void }) {
  const [force, setForce] = useState(false);
  const loadable = useLoaded(force ? draftForcedRevert : draftRevert, entry.id);
  const loaded = loadable.status === 'loaded' ? loadable.value : undefined;
  // The last draft stays on show while the next is written, and must not be applied in its place.
  const draft = loaded && loaded.instanceCount > 0 && loaded.isForced === force ? loaded : undefined;
  const open = () =>
    draft && documentById(newDocument({ text: draft.text, name: `revert-${entry.id.slice(0, 15)}.dsc.yaml` }));
  const preview = (): void => {
    const document = open();
    if (document) void reviewChanges(document);
  };
  return (
    <LargeDialog title={`Revert the apply of ${baseName(entry.file)} on ${timeOf(entry)}`} onClose={onClose}>
      <Pane sx={{ background: color.surface }}>
        {loadable.status === 'loading' && <LoadingView label="Writing the revert…" />}
        {loadable.status === 'failed' && <FailedView title="There is no revert" problems={loadable.problems} />}
        {loaded && <RevertPreview draft={loaded} force={force} onForce={setForce} />}
      </Pane>
      <DialogActions>
        <Muted>Nothing changes until you confirm the preview.</Muted>
        <Spacer />
        <Button autoFocus onClick={onClose}>
          Cancel
        </Button>
        <Button disabled={!draft} onClick={open}>
          Open as a document
        </Button>
        <Button variant="contained" disabled={!draft || draft.systemRoot !== undefined} onClick={preview}>
          Preview the revert
        </Button>
      </DialogActions>
    </LargeDialog>
  );
}
