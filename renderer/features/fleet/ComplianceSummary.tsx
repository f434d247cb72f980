import type { Grid, GridRow } from '#shared/fleet/grid';
import { gridCsv } from '#shared/fleet/grid-csv';
import { gridHtml } from '#shared/fleet/grid-html';
import { NODE_STATES, type NodeState } from '#shared/fleet/summary';
import { countNodes, NODE_STATE_WORDS, summarizeCompliance, type RowFilter } from '#shared/fleet/totals';
import RefreshIcon from '@mui/icons-material/Refresh';
import Box from '@mui/material/Box';
import Checkbox from '@mui/material/Checkbox';
import FormControlLabel from '@mui/material/FormControlLabel';
import Typography from '@mui/material/Typography';
import { saveReport } from '../../stores/window/save-report';
import { countOf } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Detail, Row } from '../../ui/components/layout';
import { SaveMenu } from '../../ui/components/SaveMenu';
import { SearchField } from '../../ui/components/SearchField';
import { StateFilter } from '../../ui/components/StateFilter';
import { runInBackground } from '../../ui/components/Toasts';
import { color, hairline } from '../../ui/theme/tokens';
import { loadCompliance } from './fleet-store';
import { NodeStateIcon, toneOfNode } from './NodeStateIcon';
import { ScopeSelect } from './ScopeSelect';

export interface GridFilter extends RowFilter {
  readonly search: string;
  readonly isGrouped: boolean;
}

interface ComplianceSummaryProps {
  /** The nodes that the totals count: those of the chosen scopes, in any state. */
  readonly inScope: readonly GridRow[];
  /** The rows that pass the whole filter. Save writes these. */
  readonly shown: Grid;
  readonly scopeValues: ReadonlyMap<string, readonly string[]>;
  readonly filter: GridFilter;
  readonly onFilter: (filter: GridFilter) => void;
}

const FORMATS = [
  ['csv', 'CSV…'],
  ['html', 'Web page…'],
] as const;

async function save(grid: Grid, format: 'csv' | 'html'): Promise<void> {
  const text = format === 'csv' ? gridCsv(grid) : gridHtml(grid);
  await saveReport({ format, name: 'compliance', text }, `Saved ${countOf(grid.rows.length, 'node')}`);
}

/** The share of the nodes in each state. */
function ShareBar({ counts }: { readonly counts: Record<NodeState, number> }) {
  const present = NODE_STATES.filter((state) => counts[state] > 0);
  const background = present.length > 0 ? undefined : color.border;
  return (
    <Row aria-hidden sx={{ gap: '2px', height: 6, overflow: 'hidden', borderRadius: '3px', background }}>
      {present.map((state) => (
        <span
          key={state}
          style={{ flex: counts[state], minWidth: 4, height: '100%', background: color[toneOfNode(state)] }}
        />
      ))}
    </Row>
  );
}

export function ComplianceSummary({ inScope, shown, scopeValues, filter, onFilter }: ComplianceSummaryProps) {
  const entries = inScope.map(({ entry }) => entry);
  const counts = countNodes(entries);
  return (
    <Box
      sx={{
        flex: 'none',
        display: 'grid',
        gridTemplateColumns: 'minmax(0, 1fr)',
        gap: 1,
        px: 1.5,
        py: 1,
        borderBottom: hairline,
      }}
    >
      <Row sx={{ flexWrap: 'wrap', gap: 0.75 }}>
        <Typography variant="h3" component="h2" noWrap>
          {summarizeCompliance(entries)}
        </Typography>
        <Detail sx={{ ml: 0.5 }}>{countOf(shown.columns.length, 'instance')}</Detail>
        <Row sx={{ ml: 'auto', gap: 0.75 }}>
          <FormControlLabel
            label="Group alike"
            title="Put together the nodes that differ in the same way"
            sx={{ flex: 'none', ml: 0, mr: 0.5, gap: 0 }}
            control={
              <Checkbox checked={filter.isGrouped} onChange={(_, isGrouped) => onFilter({ ...filter, isGrouped })} />
            }
          />
          <Box sx={{ width: 'clamp(120px, 12vw, 180px)' }}>
            <SearchField
              fullWidth
              label="Find a node"
              value={filter.search}
              onChange={(search) => onFilter({ ...filter, search })}
            />
          </Box>
          <IconAction label="Read the reports again" onClick={() => void loadCompliance()}>
            <RefreshIcon />
          </IconAction>
          <SaveMenu
            label="Save"
            formats={FORMATS}
            onPick={(format) => runInBackground('The grid could not be saved', () => save(shown, format))}
          />
        </Row>
      </Row>
      <ShareBar counts={counts} />
      <Row sx={{ flexWrap: 'wrap', gap: 0.5 }}>
        {NODE_STATES.filter((state) => counts[state] > 0 || filter.states.has(state)).map((state) => (
          <StateFilter
            key={state}
            state={state}
            icon={<NodeStateIcon state={state} size={14} decorative />}
            label={NODE_STATE_WORDS[state]}
            count={counts[state]}
            chosen={filter.states}
            onChange={(chosen) => onFilter({ ...filter, states: chosen })}
            height={26}
          />
        ))}
        {Array.from(scopeValues, ([type, values]) => (
          <ScopeSelect
            key={type}
            isCompact
            type={type}
            values={values}
            label={`Filter by ${type}`}
            filter={filter.scopes}
            onChange={(scopes) => onFilter({ ...filter, scopes })}
          />
        ))}
      </Row>
    </Box>
  );
}
