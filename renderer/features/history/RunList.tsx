import { summarizeEntry, type RunEntry } from '#shared/history/past-run';
import { OPERATION_WORDS } from '#shared/render/words';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import ToggleButton from '@mui/material/ToggleButton';
import ToggleButtonGroup from '@mui/material/ToggleButtonGroup';
import { baseName } from '../../ui/components/format';
import { Detail, Muted, Pane, Row, Spacer, Truncated } from '../../ui/components/layout';
import { downToList } from '../../ui/components/list-keys';
import { EmptyView } from '../../ui/components/Placeholders';
import { SearchField } from '../../ui/components/SearchField';
import { SelectList } from '../../ui/components/SelectList';
import { StateIcon } from '../../ui/components/StateIcon';
import { overallState } from '../../ui/components/states';
import { Tag } from '../../ui/components/Tag';
import { TimeAgo } from '../../ui/components/TimeAgo';
import { color, hairline } from '../../ui/theme/tokens';
import { useHistory } from './history-store';
import { NO_FILTER, RUN_KINDS, type RunFilter } from './run-filter';

const keyOf = ({ id }: RunEntry): string => id;

function RunRow({ run }: { readonly run: RunEntry }) {
  const { id, file, operation, status, counts, startedAt, revertedBy } = run;
  const isPinned = useHistory(({ pinned }) => pinned?.id === id);
  const summary = summarizeEntry(run);
  return (
    <>
      <StateIcon state={overallState({ counts, status: status === 'interrupted' ? 'failed' : status })} />
      <Box sx={{ flex: 1, minWidth: 0, py: 0.5, pl: 0.25 }}>
        <Row sx={{ gap: 0.75 }}>
          <Truncated title={file} sx={{ fontWeight: 550 }}>
            {baseName(file)}
          </Truncated>
          <Tag tone={operation === 'set' ? 'accent' : 'muted'}>{OPERATION_WORDS[operation].noun}</Tag>
          <Spacer />
          <Muted sx={{ flex: 'none', fontSize: 12 }}>
            <TimeAgo time={startedAt} />
          </Muted>
        </Row>
        <Row sx={{ gap: 0.75 }}>
          <Detail title={summary}>{summary}</Detail>
          {(status === 'interrupted' || status === 'cancelled') && <Tag tone="warning">{status}</Tag>}
          {revertedBy !== undefined && <Tag tone="muted">reverted</Tag>}
          {isPinned && <Tag tone="accent">comparing</Tag>}
        </Row>
      </Box>
    </>
  );
}

function Filters() {
  const filter = useHistory((history) => history.filter);
  const change = (part: Partial<RunFilter>): void => useHistory.setState({ filter: { ...filter, ...part } });
  return (
    <Box
      sx={{
        flex: 'none',
        display: 'grid',
        gridTemplateColumns: 'minmax(0, 1fr)',
        gap: 0.75,
        p: 1,
        borderBottom: hairline,
      }}
    >
      <SearchField
        fullWidth
        label="Search by document, date or result"
        value={filter.search}
        onChange={(search) => change({ search })}
      />
      <ToggleButtonGroup
        exclusive
        fullWidth
        aria-label="Kind of run"
        value={filter.kind}
        onChange={(_, kind: RunFilter['kind'] | null) => change({ kind: kind ?? 'All' })}
      >
        {Object.keys(RUN_KINDS).map((kind) => (
          <ToggleButton key={kind} value={kind}>
            {kind}
          </ToggleButton>
        ))}
      </ToggleButtonGroup>
    </Box>
  );
}

export function RunList({ runs, selectedId }: { readonly runs: readonly RunEntry[]; readonly selectedId?: string }) {
  const showAll = <Button onClick={() => useHistory.setState({ filter: NO_FILTER })}>Show all runs</Button>;
  return (
    <Pane onKeyDown={downToList} sx={{ background: color.chrome }}>
      <Filters />
      {runs.length === 0 ? (
        <EmptyView title="No run matches" actions={showAll} />
      ) : (
        <Pane data-landing sx={{ pt: 0.5 }}>
          <SelectList
            label="Runs"
            items={runs}
            keyOf={keyOf}
            selectedKey={selectedId}
            onSelect={({ id }) => useHistory.setState({ selectedId: id })}
            rowHeight={46}
          >
            {(run) => <RunRow run={run} />}
          </SelectList>
        </Pane>
      )}
    </Pane>
  );
}
