import { RESOURCE_CAPABILITIES } from '#shared/manifest/capabilities';
import { RESOURCE_KINDS } from '#shared/manifest/resource-manifest';
import Box from '@mui/material/Box';
import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import { SOURCES } from '../../stores/catalog/type-list';
import { Row } from '../../ui/components/layout';
import { SearchField } from '../../ui/components/SearchField';
import { color, hairline } from '../../ui/theme/tokens';
import { setFilters, useBrowser } from './browser-store';

const FILTERS = [
  { name: 'capability', label: 'Capability', choices: Object.keys(RESOURCE_CAPABILITIES) },
  { name: 'kind', label: 'Kind', choices: RESOURCE_KINDS },
  { name: 'source', label: 'Source', choices: [...new Set(Object.values(SOURCES))] },
] as const;

export function FilterBar() {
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
