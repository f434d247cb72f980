import type { ListedInstance } from '#shared/ipc/export';
import { formatCount } from '#shared/text/words';
import CheckedIcon from '@mui/icons-material/CheckBox';
import ClearedIcon from '@mui/icons-material/CheckBoxOutlineBlank';
import MixedIcon from '@mui/icons-material/IndeterminateCheckBox';
import LockIcon from '@mui/icons-material/LockOutlined';
import NothingIcon from '@mui/icons-material/SearchOff';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import ToggleButton from '@mui/material/ToggleButton';
import ToggleButtonGroup from '@mui/material/ToggleButtonGroup';
import { useDeferredValue, useMemo, useState } from 'react';
import { Detail, Pane, Toolbar, Truncated } from '../../ui/components/layout';
import { downToList } from '../../ui/components/list-keys';
import { EmptyView, LoadingView } from '../../ui/components/Placeholders';
import { SearchField } from '../../ui/components/SearchField';
import { SelectList } from '../../ui/components/SelectList';
import { Tag } from '../../ui/components/Tag';
import { color } from '../../ui/theme/tokens';
import { isTicked, tick, useExport } from './export-store';
import { listRows, type ListFilter, type ListRow } from './listings';

const keyOf = ({ key }: ListRow): string => key;

type CountTicks = (instances: readonly ListedInstance[]) => number;

function RowContent({ row, ticksIn }: { readonly row: ListRow; readonly ticksIn: CountTicks }) {
  const { type, instance, instances, found } = row;
  const ticks = ticksIn(instances);
  const Box = ticks === 0 ? ClearedIcon : ticks === instances.length ? CheckedIcon : MixedIcon;
  const name = instance?.name ?? type;
  return (
    <>
      <Box sx={{ color: ticks === 0 ? color.muted : color.accent }} />
      <Truncated title={name} sx={instance ? { color: ticks === 0 ? color.muted : undefined } : { fontWeight: 600 }}>
        {name}
      </Truncated>
      <Detail title={instance?.summary}>{instance?.summary}</Detail>
      {instance?.hasSecret && (
        <Tag title="Its secret becomes a secure parameter.">
          <LockIcon /> secret
        </Tag>
      )}
      {found && <Tag>{`${formatCount(ticksIn(found))} of ${formatCount(found.length)}`}</Tag>}
    </>
  );
}

function NoRows({ onShowAll }: { readonly onShowAll: () => void }) {
  const isListing = useExport(({ status }) => status === 'listing');
  const isEmpty = useExport(({ listings }) => listings.every(({ instances }) => instances.length === 0));
  if (isListing) return <LoadingView label="Listing…" />;
  if (isEmpty) return <EmptyView title="No instances">The picked types found nothing on this machine.</EmptyView>;
  const actions = <Button onClick={onShowAll}>Show everything</Button>;
  return <EmptyView icon={<NothingIcon />} title="No instance passes the filter" actions={actions} />;
}

/** What was found, by type. A tick puts an instance into the document. */
export function InstanceList() {
  const listings = useExport(({ listings }) => listings);
  const overrides = useExport(({ overrides }) => overrides);
  const [filter, setFilter] = useState<ListFilter>({ search: '', everything: false });
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const [selectedKey, setSelectedKey] = useState<string>();
  const deferredFilter = useDeferredValue(filter);
  const rows = useMemo(
    () => listRows(listings, deferredFilter, { overrides, closed }),
    [listings, deferredFilter, overrides, closed],
  );

  const ticksIn: CountTicks = (instances) => instances.filter((each) => isTicked(each, overrides)).length;
  const flip = (instances: readonly ListedInstance[]) => tick(instances, ticksIn(instances) < instances.length);
  const checkedOf = ({ instances }: ListRow) => {
    const ticks = ticksIn(instances);
    return ticks > 0 && (ticks === instances.length || 'mixed');
  };
  const toggle = ({ type, instance }: ListRow): void => {
    if (!instance)
      setClosed(new Set(closed.has(type) ? [...closed].filter((each) => each !== type) : [...closed, type]));
  };
  const shown = rows.flatMap(({ instance, instances }) => (instance ? [] : instances));
  const ticks = ticksIn(shown);
  return (
    <Pane onKeyDown={downToList}>
      <Toolbar sx={{ pl: 2.375, flexWrap: 'nowrap' }}>
        <Checkbox
          checked={ticks > 0 && ticks === shown.length}
          indeterminate={ticks > 0 && ticks < shown.length}
          disabled={shown.length === 0}
          onChange={() => flip(shown)}
          slotProps={{ input: { 'aria-label': 'Tick all that are shown' } }}
        />
        <ToggleButtonGroup
          exclusive
          aria-label="Which instances to show"
          value={filter.everything}
          onChange={(_event, everything: boolean | null) => everything !== null && setFilter({ ...filter, everything })}
        >
          <ToggleButton value={false} title="Packages installed by hand, login accounts, enabled services…">
            Chosen
          </ToggleButton>
          <ToggleButton value title="Also what came with the system">
            Everything
          </ToggleButton>
        </ToggleButtonGroup>
        <SearchField
          fullWidth
          label="Filter instances"
          value={filter.search}
          onChange={(search) => setFilter({ ...filter, search })}
        />
      </Toolbar>
      {rows.length === 0 ? (
        <NoRows onShowAll={() => setFilter({ search: '', everything: true })} />
      ) : (
        <SelectList
          label="Instances"
          items={rows}
          keyOf={keyOf}
          selectedKey={selectedKey}
          onSelect={({ key }) => setSelectedKey(key)}
          onActivate={({ instances }) => flip(instances)}
          checkedOf={checkedOf}
          tree={{
            depthOf: ({ instance }) => (instance ? 1 : 0),
            isOpen: (row) => (row.instance ? undefined : !closed.has(row.type)),
            toggle,
          }}
        >
          {(row) => <RowContent row={row} ticksIn={ticksIn} />}
        </SelectList>
      )}
    </Pane>
  );
}
