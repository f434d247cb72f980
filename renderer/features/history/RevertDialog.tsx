import type { RunEntry, Unrestorable } from '#shared/history/past-run';
import type { RevertDocument } from '#shared/ipc/history';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import DialogActions from '@mui/material/DialogActions';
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

function NotRestored({ items }: { readonly items: readonly Unrestorable[] }) {
  if (items.length === 0) return <Notice tone="success">All that this run changed can be put back.</Notice>;
  return (
    <Notice tone="warning">
      <strong>{countOf(items.length, 'thing')} cannot be put back</strong>
      <Box component="ul" aria-label="Not restored" tabIndex={0} sx={{ maxHeight: 132, overflow: 'auto', m: 0, pl: 2 }}>
        {items.slice(0, MAX_LISTED).map(({ name, reason }, index) => (
          <li key={index}>
            <span style={{ fontWeight: 550 }}>{name}:</span> {reason}
          </li>
        ))}
        {items.length > MAX_LISTED && <li>The comments of the document list the rest.</li>}
      </Box>
    </Notice>
  );
}

function RevertPreview({
  draft: { text, instanceCount, unrestorable, systemRoot },
}: {
  readonly draft: RevertDocument;
}) {
  if (instanceCount === 0 && unrestorable.length === 0) {
    return <EmptyView title="Nothing to revert">This run changed nothing.</EmptyView>;
  }
  return (
    <>
      <NotRestored items={unrestorable} />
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
  const loadable = useLoaded(draftRevert, entry.id);
  const draft = loadable.status === 'loaded' && loadable.value.instanceCount > 0 ? loadable.value : undefined;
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
        {loadable.status === 'loaded' && <RevertPreview draft={loadable.value} />}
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
