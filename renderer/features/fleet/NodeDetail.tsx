import type { GridColumn } from '#shared/fleet/grid';
import type { ReportEntry } from '#shared/fleet/summary';
import { OPERATION_WORDS } from '#shared/render/words';
import { isLeaf, type RunView } from '#shared/run/run-view';
import CloseIcon from '@mui/icons-material/Close';
import ForgetIcon from '@mui/icons-material/DeleteOutlined';
import Typography from '@mui/material/Typography';
import { api } from '../../stores/ipc';
import { confirm } from '../../ui/components/Confirm';
import { IconAction } from '../../ui/components/IconAction';
import { Detail, Muted, Pane, Row, Scroll, Toolbar } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { StateIcon, StateWord } from '../../ui/components/StateIcon';
import { TimeAgo } from '../../ui/components/TimeAgo';
import { runInBackground } from '../../ui/components/Toasts';
import { InstanceDetail } from '../../ui/results/InstanceDetail';
import { RunResults } from '../../ui/results/RunResults';
import { color } from '../../ui/theme/tokens';
import { loadCompliance, useFleet } from './fleet-store';
import { NodeStateIcon } from './NodeStateIcon';
import { StoredReport } from './StoredReport';

async function forget(node: string): Promise<void> {
  const { path } = useFleet.getState();
  const choice = await confirm({
    title: `Forget ${node}?`,
    message: 'Its reports on every document of this workspace are removed. The node itself is not touched.',
    choices: ['Forget'],
    destructive: true,
  });
  if (!choice || path === undefined) return;
  await api.forgetNode({ path, node });
  await loadCompliance();
}

function CellDetail({ view, column: { key, name, type } }: { readonly view: RunView; readonly column: GridColumn }) {
  const instance = view.instances.get(key);
  if (!instance) return <EmptyView title={name}>This node's run had no such instance.</EmptyView>;
  if (!instance.outcome) return <EmptyView title={name}>The run ended before it came to this instance.</EmptyView>;
  return (
    <Scroll tabIndex={0}>
      <Row sx={{ height: 34, px: 1.5 }}>
        <StateIcon state={instance.state} decorative />
        <Typography noWrap title={name} sx={{ fontWeight: 500 }}>
          {name}
        </Typography>
        <Detail>{type}</Detail>
        <StateWord state={instance.state} />
      </Row>
      <InstanceDetail outcome={instance.outcome} operation={view.operation ?? 'test'} isGroup={!isLeaf(instance)} />
    </Scroll>
  );
}

interface NodeDetailProps {
  readonly entry: ReportEntry;
  /** Without one, the node's whole run is shown. */
  readonly column?: GridColumn;
  readonly onClose: () => void;
}

export function NodeDetail({ entry, column, onClose }: NodeDetailProps) {
  const { id, node, state, scopes, operation, source, endedAt } = entry;
  const tags = Array.from(scopes, ([type, value]) => `${type}: ${value}`).join(' · ');
  return (
    <Pane role="region" aria-label="Details">
      <Toolbar sx={{ flexWrap: 'nowrap', pr: 0.75, background: color.chrome }}>
        <NodeStateIcon state={state} />
        <Typography variant="h4" component="h2" noWrap title={node}>
          {node}
        </Typography>
        <Detail title={tags}>{tags}</Detail>
        {id !== '' && (
          <Muted sx={{ flex: 'none', fontSize: 12 }}>
            {OPERATION_WORDS[operation].noun} by {source}, <TimeAgo time={endedAt} />
          </Muted>
        )}
        <Row sx={{ gap: 0 }}>
          <IconAction
            label="Forget this node…"
            onClick={() => runInBackground('The reports could not be removed', () => forget(node))}
          >
            <ForgetIcon />
          </IconAction>
          <IconAction label="Close the details" onClick={onClose}>
            <CloseIcon />
          </IconAction>
        </Row>
      </Toolbar>
      <StoredReport entry={entry}>
        {(view) => (column ? <CellDetail view={view} column={column} /> : <RunResults view={view} />)}
      </StoredReport>
    </Pane>
  );
}
