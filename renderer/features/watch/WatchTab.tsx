import WatchIcon from '@mui/icons-material/MonitorHeartOutlined';
import Button from '@mui/material/Button';
import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import ToggleButton from '@mui/material/ToggleButton';
import ToggleButtonGroup from '@mui/material/ToggleButtonGroup';
import type { OpenDocument } from '../../stores/documents/document-store';
import { useDocumentValues } from '../../stores/parameters/parameter-store';
import { Pane, Toolbar } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, LoadingView } from '../../ui/components/Placeholders';
import { Timeline } from './Timeline';
import { startWatch, stopWatch, UNWATCHED, updateWatch, useWatches, type Watch } from './watch-store';

const INTERVALS = { '10 s': 10, '1 min': 60, '5 min': 300, '15 min': 900, hour: 3600, '6 hours': 21_600 };

function Controls({ document, watch }: { readonly document: OpenDocument; readonly watch: Watch }) {
  const { id } = document;
  const isActive = watch.active !== undefined;
  return (
    <Toolbar>
      <ToggleButtonGroup
        exclusive
        aria-label="On drift"
        disabled={isActive}
        value={watch.remediate}
        onChange={(_, remediate: boolean | null) => remediate !== null && updateWatch(id, { remediate })}
      >
        <ToggleButton value={false}>Monitor</ToggleButton>
        <ToggleButton value={true}>Remediate</ToggleButton>
      </ToggleButtonGroup>
      <Select
        slotProps={{ input: { 'aria-label': 'Interval' } }}
        disabled={isActive}
        value={watch.intervalSeconds}
        onChange={({ target }) => updateWatch(id, { intervalSeconds: target.value })}
      >
        {Object.entries(INTERVALS).map(([words, seconds]) => (
          <MenuItem key={seconds} value={seconds}>
            Every {words}
          </MenuItem>
        ))}
      </Select>
      {isActive ? (
        <Button sx={{ ml: 'auto' }} aria-label="Stop watching" onClick={() => stopWatch(id)}>
          Stop
        </Button>
      ) : (
        <Button sx={{ ml: 'auto' }} aria-label="Start watching" onClick={() => void startWatch(document)}>
          Start
        </Button>
      )}
    </Toolbar>
  );
}

export function WatchTab({ document }: { readonly document: OpenDocument }) {
  const watch = useWatches((watches) => watches[document.id] ?? UNWATCHED);
  const { active, checks } = watch;
  const { inputs } = useDocumentValues(document.id);
  const latest = checks.at(-1);
  return (
    <Pane>
      <Controls document={document} watch={watch} />
      {active && (active.text !== document.text || active.inputs !== inputs) && (
        <Notice tone="muted" action={<Button onClick={() => void startWatch(document)}>Start again</Button>}>
          The watch keeps to the text and the parameters that it started with.
        </Notice>
      )}
      {latest && <Timeline checks={checks} latest={latest} />}
      {!latest && active && <LoadingView label="Checking…" />}
      {!latest && !active && (
        <EmptyView icon={<WatchIcon />} title="Not watched">
          A watch tests this machine at an interval while the document is open, and notifies you when it drifts.
        </EmptyView>
      )}
    </Pane>
  );
}
