import type { Grid } from '#shared/fleet/grid';
import { filterRows, scopeValuesOf } from '#shared/fleet/totals';
import FleetIcon from '@mui/icons-material/DnsOutlined';
import NothingIcon from '@mui/icons-material/SearchOff';
import Button from '@mui/material/Button';
import { useDeferredValue, useMemo, useState } from 'react';
import { matchesSearch } from '../../ui/components/format';
import { Pane } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { Split } from '../../views/Split';
import { ComplianceGrid } from './ComplianceGrid';
import { ComplianceSummary, type GridFilter } from './ComplianceSummary';
import { loadCompliance, useFleet } from './fleet-store';
import { gridLines, type Cursor } from './grid-lines';
import { NodeDetail } from './NodeDetail';
import { isPushRunning, usePush } from './push-store';

const NO_FILTER = { scopes: new Map(), states: new Set(), search: '' } as const satisfies Partial<GridFilter>;

function Reports({ grid }: { readonly grid: Grid }) {
  const [filter, setFilter] = useState<GridFilter>({ ...NO_FILTER, isGrouped: true });
  const [opened, setOpened] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [cursor, setCursor] = useState<Cursor>();
  const { scopes, states, search, isGrouped } = useDeferredValue(filter);
  const scopeValues = useMemo(() => scopeValuesOf(grid.rows), [grid]);
  const inScope = useMemo(() => filterRows(grid.rows, { ...NO_FILTER, scopes }), [grid, scopes]);
  const shown = useMemo(() => {
    const rows = filterRows(inScope, { scopes, states }).filter(({ entry }) => matchesSearch(search, entry.node));
    return { ...grid, rows };
  }, [grid, inScope, scopes, states, search]);
  const lines = useMemo(() => gridLines(shown, isGrouped ? opened : undefined), [shown, isGrouped, opened]);
  const current = lines.find(({ id }) => id === cursor?.line);
  const row = current?.kind === 'node' ? current.row : undefined;
  const column = cursor?.column === undefined || !row?.states.length ? undefined : grid.columns[cursor.column];
  return (
    <>
      <ComplianceSummary
        inScope={inScope}
        shown={shown}
        scopeValues={scopeValues}
        filter={filter}
        onFilter={setFilter}
      />
      <Split
        id="fleet-detail"
        label="the details"
        side="bottom"
        defaultSize="42%"
        hidden={!row}
        pane={row && <NodeDetail entry={row.entry} column={column} onClose={() => setCursor(undefined)} />}
      >
        <Pane>
          {lines.length > 0 ? (
            <ComplianceGrid
              grid={shown}
              lines={lines}
              cursor={cursor}
              onCursor={setCursor}
              onOpenGroup={(id, isOpen) => setOpened(new Map(opened).set(id, isOpen))}
            />
          ) : (
            <EmptyView
              icon={<NothingIcon />}
              title="No node passes the filter"
              actions={<Button onClick={() => setFilter({ ...filter, ...NO_FILTER })}>Show all</Button>}
            />
          )}
        </Pane>
      </Split>
    </>
  );
}

/** Shows the compliance of each node with the chosen document, from its latest report. */
export function ComplianceView() {
  const { compliance, problems, hasAnsible } = useFleet();
  const isPushing = usePush(({ push }) => isPushRunning(push));
  if (problems)
    return <FailedView title="The reports cannot be read" problems={problems} onRetry={() => void loadCompliance()} />;
  if (!compliance) return <LoadingView label="Reading the reports…" />;
  const [warning, ...others] = compliance.warnings;
  return (
    <>
      {warning && (
        <Notice tone="warning">
          {warning} {others.length > 0 && `${others.length} more cannot be read.`}
        </Notice>
      )}
      {compliance.grid.rows.length > 0 ? (
        <Reports grid={compliance.grid} />
      ) : isPushing ? (
        <LoadingView label="Reading the inventory…" />
      ) : (
        <EmptyView icon={<FleetIcon />} title="No node has reported on this document">
          {hasAnsible ? 'Choose an inventory and test it: a test changes nothing.' : 'Install Ansible to push it.'}{' '}
          Nodes that run the agent appear here too, as they report.
        </EmptyView>
      )}
    </>
  );
}
