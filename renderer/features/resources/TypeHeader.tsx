import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import Box from '@mui/material/Box';
import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { SOURCES } from '../../stores/catalog/type-list';
import { Row, Spacer } from '../../ui/components/layout';
import { Tag } from '../../ui/components/Tag';
import { color, truncated } from '../../ui/theme/tokens';
import { CopyAction } from '../../views/PathText';

interface TypeHeaderProps {
  readonly entry: ResourceEntry;
  readonly versions: readonly KnownType[];
  readonly onPickVersion: (version: string) => void;
  /** Controls, at the far end. */
  readonly children: ReactNode;
}

export function TypeHeader({ entry, versions, onPickVersion, children }: TypeHeaderProps) {
  return (
    <Box component="header" sx={{ flex: 'none', px: 1.75, pt: 1.5, pb: 0.5 }}>
      <Row sx={{ flexWrap: 'wrap', gap: 0.75 }}>
        <Typography variant="h2" title={entry.type} sx={truncated}>
          {entry.type}
        </Typography>
        <CopyAction label="Copy the type’s name" text={entry.type} />
        {versions.length > 1 ? (
          <Select
            value={entry.version}
            inputProps={{ 'aria-label': 'Version' }}
            onChange={({ target }) => onPickVersion(target.value)}
            sx={{ flex: 'none', height: 22, fontSize: 12 }}
          >
            {versions.map(({ entry: { version } }) => (
              <MenuItem key={version} value={version}>
                {version}
              </MenuItem>
            ))}
          </Select>
        ) : (
          <Tag title="Version">{entry.version}</Tag>
        )}
        <Tag>{SOURCES[entry.implementation]}</Tag>
        <Spacer />
        {children}
      </Row>
      <Box sx={{ mt: 0.5, maxHeight: 60, overflow: 'auto', overflowWrap: 'anywhere', color: color.muted }}>
        {entry.description}
      </Box>
    </Box>
  );
}
