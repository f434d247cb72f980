import ButtonBase from '@mui/material/ButtonBase';
import { activateDocument, useDocuments } from '../../stores/documents/document-store';
import { showWorkTab } from '../../stores/window/navigation-store';
import { Truncated } from '../../ui/components/layout';
import { StateIcon } from '../../ui/components/StateIcon';
import { COMPLIANCE, useWatches } from './watch-store';

/** Shows each active watch in the status bar, on every screen. */
export function WatchStatus() {
  const watches = useWatches();
  return useDocuments(({ documents }) => documents).map(({ id, name }) => {
    const watch = watches[id];
    if (!watch?.active) return null;
    const latest = watch.checks.at(-1);
    const show = (): void => {
      activateDocument(id);
      showWorkTab('watch');
    };
    return (
      <ButtonBase key={id} onClick={show}>
        <StateIcon state={latest ? COMPLIANCE[latest.status].state : 'running'} size={14} />
        <Truncated>
          {watch.remediate ? 'Remediating' : 'Watching'} {name}
        </Truncated>
      </ButtonBase>
    );
  });
}
