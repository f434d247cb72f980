import { OPERATION_WORDS } from '#shared/render/words';
import type { RunView } from '#shared/run/run-view';
import NothingIcon from '@mui/icons-material/SearchOff';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useDeferredValue, useMemo, useState } from 'react';
import { DiagnosticList } from '../components/DiagnosticList';
import { Pane } from '../components/layout';
import { EmptyView, FailedView, LoadingView } from '../components/Placeholders';
import { color, hairline } from '../theme/tokens';
import { Outputs } from './Outputs';
import { resultRows, type ResultFilter } from './result-rows';
import { ResultList, type ResultProps } from './ResultList';
import { RestartNotice, RunSummary } from './RunSummary';

const NO_FILTER: ResultFilter = { search: '', states: new Set() };

function WithoutInstances({ view, onOpenPlace }: ResultProps) {
  const { noun, doing } = OPERATION_WORDS[view.operation ?? 'test'];
  if (view.status === 'running') return <LoadingView label={view.waiting ?? `${doing}…`} />;
  if (view.status === 'failed')
    return <FailedView title="Nothing ran" problems={view.problems} onOpenPlace={onOpenPlace} />;
  if (view.status === 'cancelled') return <EmptyView title={`${noun} cancelled`}>No instance had started.</EmptyView>;
  return <EmptyView title="No instances">The document has nothing under resources.</EmptyView>;
}

/** The summary already says that a run was cancelled. */
const problemsOf = ({ status, problems }: RunView) => (status === 'cancelled' ? [] : problems);

function WithInstances(props: ResultProps) {
  const { view, onOpenPlace } = props;
  const [filter, setFilter] = useState(NO_FILTER);
  const [opened, setOpened] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [ownSelection, setOwnSelection] = useState<string>();
  const deferredFilter = useDeferredValue(filter);
  const rows = useMemo(() => resultRows(view, deferredFilter, opened), [view, deferredFilter, opened]);
  const selection = props.onSelect ? {} : { selectedKey: ownSelection, onSelect: setOwnSelection };
  return (
    <>
      <RunSummary view={view} filter={filter} onFilter={setFilter} />
      {problemsOf(view).length > 0 && (
        <Box
          role="alert"
          sx={{
            flex: 'none',
            maxHeight: '30%',
            overflow: 'auto',
            px: 1.5,
            py: 0.5,
            background: color.dangerTint,
            borderBottom: hairline,
          }}
        >
          <DiagnosticList diagnostics={view.problems} onOpenPlace={onOpenPlace} />
        </Box>
      )}
      <RestartNotice view={view} />
      {rows.length > 0 ? (
        <ResultList
          {...props}
          {...selection}
          rows={rows}
          onOpen={(key, open) => setOpened(new Map(opened).set(key, open))}
        />
      ) : (
        <EmptyView
          icon={<NothingIcon />}
          title="No instance passes the filter"
          actions={<Button onClick={() => setFilter(NO_FILTER)}>Show all</Button>}
        />
      )}
    </>
  );
}

/** Shows the results of a live or stored run. It keeps its own selection unless `onSelect` is given. */
export function RunResults(props: ResultProps) {
  const { roots, outputs } = props.view;
  return (
    <Pane sx={{ overflowY: 'auto' }}>
      {roots.length > 0 ? <WithInstances {...props} /> : <WithoutInstances {...props} />}
      {outputs && outputs.size > 0 && <Outputs outputs={outputs} />}
    </Pane>
  );
}
