import { RESOURCE_CAPABILITIES } from '#shared/manifest/capabilities';
import { RESOURCE_KINDS } from '#shared/manifest/resource-manifest';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import ButtonBase from '@mui/material/ButtonBase';
import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import { useMemo } from 'react';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { rowsOf, SOURCES, type ListedType } from '../../stores/catalog/type-list';
import { countOf } from '../../ui/components/format';
import { Muted, Pane, Row, Truncated } from '../../ui/components/layout';
import { downToList } from '../../ui/components/list-keys';
import { ToneIcon } from '../../ui/components/Notice';
import { EmptyView } from '../../ui/components/Placeholders';
import { SearchField } from '../../ui/components/SearchField';
import { SelectList } from '../../ui/components/SelectList';
import { StateIcon } from '../../ui/components/StateIcon';
import { Tag } from '../../ui/components/Tag';
import type { TreeRow } from '../../ui/components/tree-rows';
import { color, hairline, truncated } from '../../ui/theme/tokens';
import { BROKEN, select, setFilters, toggleAdapter, useBrowser, useWhyUnavailable } from './browser-store';

const FILTERS = [
  { name: 'capability', label: 'Capability', choices: Object.keys(RESOURCE_CAPABILITIES) },
  { name: 'kind', label: 'Kind', choices: RESOURCE_KINDS },
  { name: 'source', label: 'Source', choices: [...new Set(Object.values(SOURCES))] },
] as const;

function FilterBar() {
  const filters = useBrowser((browser) => browser.filters);
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 0.75, p: 1, borderBottom: hairline }}>
      <SearchField
        fullWidth
        label="Search types"
        value={filters.search}
        onChange={(search) => setFilters({ search })}
      />
      <Row sx={{ gap: 0.5 }}>
        {FILTERS.map(({ name, label, choices }) => (
          <Select
            key={name}
            value={filters[name] ?? ''}
            displayEmpty
            renderValue={(chosen) => chosen || label}
            inputProps={{ 'aria-label': label }}
            onChange={({ target }) => setFilters({ [name]: target.value || undefined })}
            sx={{
              flex: '1 1 auto',
              minWidth: 0,
              height: 24,
              fontSize: 12,
              '&& .MuiSelect-select.MuiSelect-select': { pr: 2.5 },
              '& svg': { right: 3 },
              ...(filters[name] ? { background: color.selected } : { color: color.muted }),
            }}
          >
            <MenuItem value="">Any {label.toLowerCase()}</MenuItem>
            {choices.map((choice) => (
              <MenuItem key={choice} value={choice}>
                {choice}
              </MenuItem>
            ))}
          </Select>
        ))}
      </Row>
    </Box>
  );
}

type TypeRow = TreeRow<ListedType>;

const keyOf = ({ node }: TypeRow): string => node.key;
const TREE = {
  depthOf: ({ depth }: TypeRow) => depth,
  isOpen: ({ open }: TypeRow) => open,
  toggle: ({ node }: TypeRow) => toggleAdapter(node),
};

function TypeSummary({ type: { key, versions } }: { readonly type: ListedType }) {
  const { entry } = versions[0];
  const adapted = useBrowser((browser) => browser.adaptedTypes.get(key));
  const isUnavailable = useWhyUnavailable(entry) !== undefined;
  const cut = entry.type.indexOf('/');
  return (
    <Box sx={{ flex: 1, minWidth: 0, py: 0.5 }}>
      <Row sx={{ gap: 0.75 }}>
        {/* The owner gives way first, because the name is what tells one row from the next. */}
        <Row title={entry.type} sx={{ gap: 0, flex: 1 }}>
          <Truncated sx={{ color: color.muted, flexShrink: 1000 }}>{entry.type.slice(0, cut)}</Truncated>
          <Muted>/</Muted>
          <Truncated sx={{ fontWeight: 550 }}>{entry.type.slice(cut + 1)}</Truncated>
        </Row>
        {adapted?.status === 'loading' && <StateIcon state="running" size={14} />}
        {adapted?.status === 'failed' && <ToneIcon tone="danger" label="The adapter could not list its types" />}
        {entry.deprecationMessage !== undefined && <Tag tone="warning">deprecated</Tag>}
        {isUnavailable && <Tag>unavailable</Tag>}
        {entry.kind !== 'resource' && <Tag>{entry.kind}</Tag>}
      </Row>
      <Box title={entry.description} sx={{ ...truncated, color: color.muted, fontSize: 12 }}>
        {entry.description ?? 'No description'}
      </Box>
    </Box>
  );
}

function BrokenLink() {
  const count = useCatalog(({ listing }) => listing?.broken.length ?? 0);
  if (count === 0) return null;
  return (
    <ButtonBase
      onClick={() => select(BROKEN)}
      sx={{
        justifyContent: 'flex-start',
        gap: 1,
        px: 1.5,
        py: 1,
        borderTop: hairline,
        background: color.warningTint,
        fontSize: 13,
      }}
    >
      <ToneIcon tone="warning" />
      {countOf(count, 'manifest')} failed to load
    </ButtonBase>
  );
}

export function TypeList({ types }: { readonly types: readonly ListedType[] }) {
  const { filters, selected, openAdapters } = useBrowser();
  const rows = useMemo(() => rowsOf(types, filters, openAdapters), [types, filters, openAdapters]);
  const showAll = <Button onClick={() => useBrowser.setState({ filters: { search: '' } })}>Show all types</Button>;
  return (
    <Pane data-landing onKeyDown={downToList} sx={{ background: color.chrome }}>
      <FilterBar />
      {rows.length === 0 ? (
        <EmptyView title="No type matches" actions={showAll}>
          An installed adapter’s types are searched once the adapter has been opened.
        </EmptyView>
      ) : (
        <Pane sx={{ pt: 0.5 }}>
          <SelectList
            label="Resource types"
            items={rows}
            keyOf={keyOf}
            selectedKey={selected}
            onSelect={({ node }) => select(node.key)}
            rowHeight={46}
            tree={TREE}
          >
            {({ node }) => <TypeSummary type={node} />}
          </SelectList>
        </Pane>
      )}
      <BrokenLink />
    </Pane>
  );
}
