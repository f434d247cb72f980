import { inlineValue } from '#shared/render/property-changes';
import { describeProperties, type PropertyDescription } from '#shared/schema/properties';
import type { ValueMap } from '#shared/value/value';
import Box from '@mui/material/Box';
import Table from '@mui/material/Table';
import TableBody from '@mui/material/TableBody';
import TableCell from '@mui/material/TableCell';
import TableHead from '@mui/material/TableHead';
import TableRow from '@mui/material/TableRow';
import { useMemo } from 'react';
import { Mono, Muted, Row, Scroll } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { Tag } from '../../ui/components/Tag';
import { treeRows } from '../../ui/components/tree-rows';
import { color, hairline } from '../../ui/theme/tokens';

const MARKS = [
  { flag: 'key', word: 'key', tone: 'accent', meaning: 'Says which instance is meant' },
  { flag: 'required', word: 'required', tone: 'accent', meaning: 'Must be given' },
  { flag: 'readOnly', word: 'read-only', tone: 'muted', meaning: 'Reported by the resource, and never set' },
  { flag: 'writeOnly', word: 'write-only', tone: 'muted', meaning: 'Given to the resource, and never reported' },
  { flag: 'sensitive', word: 'sensitive', tone: 'warning', meaning: 'Masked wherever it would be shown' },
] as const;

const tableStyle = {
  tableLayout: 'fixed',
  // In a narrow pane, a description stands under its name and type.
  '@container (width < 520px)': {
    '& thead': { display: 'none' },
    '& tr': { display: 'grid', gridTemplateColumns: 'minmax(0, 1fr) fit-content(45%)', borderBottom: hairline },
    '& th, & td': { border: 'none' },
    '& td:last-of-type': { gridColumn: '1 / -1', pt: 0, pl: 1.75, '&:empty': { display: 'none' } },
  },
};

/**
 * Detects the `{ secureString }` wrapper that passes a secret to a resource. Authors never write it, so it is hidden.
 */
const takesSecret = ({ children }: PropertyDescription): boolean =>
  children.length === 1 && children[0]?.name === 'secureString';

function typeWords(property: PropertyDescription): string {
  if (takesSecret(property)) return property.type.replace('object', 'secret');
  return property.type === 'any' && property.allowed.length > 0 ? 'choice' : property.type;
}

function PropertyRow({ property, depth }: { readonly property: PropertyDescription; readonly depth: number }) {
  const { name, description, allowed, default: preset } = property;
  const marks = MARKS.filter(({ flag }) => property[flag]);
  return (
    <TableRow sx={{ '& > *': { overflowWrap: 'anywhere' } }}>
      <TableCell component="th" scope="row" style={{ paddingLeft: 14 + depth * 16 }}>
        <Row sx={{ flexWrap: 'wrap', gap: 0.5 }}>
          <Mono sx={{ mr: 0.25, fontWeight: depth === 0 ? 600 : 400, lineHeight: '19px' }}>{name}</Mono>
          {marks.map(({ word, tone, meaning }) => (
            <Tag key={word} tone={tone} title={meaning}>
              {word}
            </Tag>
          ))}
        </Row>
      </TableCell>
      <TableCell sx={{ color: color.muted }}>{typeWords(property)}</TableCell>
      <TableCell>
        {description}
        {allowed.length > 0 && (
          <Box>
            <Muted>One of</Muted> <Mono>{allowed.map(inlineValue).join(', ')}</Mono>
          </Box>
        )}
        {preset !== undefined && (
          <Box>
            <Muted>Default</Muted> <Mono>{inlineValue(preset)}</Mono>
          </Box>
        )}
      </TableCell>
    </TableRow>
  );
}

export function PropertiesTab({ schema }: { readonly schema: ValueMap }) {
  const rows = useMemo(
    () =>
      treeRows(
        describeProperties(schema),
        (property) => (takesSecret(property) ? [] : property.children),
        () => true,
      ),
    [schema],
  );
  if (rows.length === 0) {
    return <EmptyView title="No properties are described">The type has no schema, or one that names none.</EmptyView>;
  }
  return (
    <Scroll tabIndex={0} role="region" aria-label="Properties" sx={{ containerType: 'inline-size' }}>
      <Table stickyHeader sx={tableStyle}>
        <TableHead>
          <TableRow>
            <TableCell sx={{ width: '30%', pl: 1.75 }}>Property</TableCell>
            <TableCell sx={{ width: '17%' }}>Type</TableCell>
            <TableCell>Description</TableCell>
          </TableRow>
        </TableHead>
        <TableBody>
          {rows.map(({ node, depth }, index) => (
            <PropertyRow key={index} property={node} depth={depth} />
          ))}
        </TableBody>
      </Table>
    </Scroll>
  );
}
