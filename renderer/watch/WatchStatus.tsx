import ButtonBase from '@mui/material/ButtonBase';
import { StateIcon } from '../components/StateIcon';
import { activateDocument, useDocuments } from '../documents/document-store';
import { Truncated } from '../components/layout';
import { showWorkTab } from '../shell/navigation-store';
import { COMPLIANCE, useWatches } from './watch-store';

/** Keeps each watch in sight, whatever is in front. */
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
