import { inlineValue } from '#shared/render/property-changes';
import { layerParts, layersOf } from '#shared/scopes/layers';
import type { Layer } from '#shared/scopes/merge';
import { NODE_SCOPE } from '#shared/scopes/names';
import { knownLayers, type NodeInventory } from '#shared/scopes/rollout';
import { formatPath, isMap } from '#shared/value/value';
import CheckIcon from '@mui/icons-material/Check';
import TuneIcon from '@mui/icons-material/TuneOutlined';
import ButtonBase from '@mui/material/ButtonBase';
import Link from '@mui/material/Link';
import { styled } from '@mui/material/styles';
import { useMemo, useState } from 'react';
import { inputsOf } from '../../stores/parameters/parameter-store';
import { countOf } from '../../ui/components/format';
import { Detail, Muted, Scroll, Toolbar, Truncated } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { NodePicker } from '../../ui/parameters/NodePicker';
import { color, hairline, monospaced, truncated } from '../../ui/theme/tokens';
import { CellEditor, type EditedCell } from './CellEditor';
import { layerRows, type LayerCell } from './layer-rows';
import { openScopeFile, type ScopeViewProps } from './scope-actions';

const COLUMN_WIDTH = 150;

const Table = styled('table')({
  width: '100%',
  tableLayout: 'fixed',
  borderSpacing: 0,
  '& th, & td': { padding: 0, borderRight: hairline, borderBottom: hairline, textAlign: 'left' },
  '& th': { ...truncated, padding: '5px 12px', background: color.chrome, fontWeight: 600 },
  '& thead th': {
    position: 'sticky',
    top: 0,
    zIndex: 2,
    '& small': { ...truncated, display: 'block', color: color.muted, fontSize: 11, fontWeight: 400 },
  },
  '& tbody th': { ...monospaced, position: 'sticky', left: 0, zIndex: 1 },
  '& tbody th[data-member="true"]': { paddingLeft: 28, fontWeight: 400 },
  '& td[data-precedence="wins"]': { background: color.successTint, fontWeight: 600 },
  '& td[data-precedence="loses"]': { color: color.muted, '& span': { textDecoration: 'line-through' } },
});

const cellStyle = {
  ...monospaced,
  display: 'flex',
  alignItems: 'center',
  justifyContent: 'flex-start',
  gap: '6px',
  width: '100%',
  height: 30,
  padding: '0 12px',
  fontWeight: 'inherit',
} as const;
const Fixed = styled('div')(cellStyle);
const Editable = styled(ButtonBase)({
  ...cellStyle,
  '&:hover': { background: color.hover },
  '&:empty:is(:hover, :focus-visible)::before': { content: '"Set…"', color: color.muted },
});

function CellValue({ value, precedence }: LayerCell) {
  if (value === undefined) return null;
  if (isMap(value) && value.size > 0) return <Muted>{countOf(value.size, 'key')}</Muted>;
  return (
    <>
      {precedence === 'wins' && <CheckIcon titleAccess="wins" sx={{ fontSize: 14, color: color.success }} />}
      <Truncated title={`${inlineValue(value)}${precedence === 'loses' ? ' (overruled)' : ''}`}>
        {inlineValue(value)}
      </Truncated>
    </>
  );
}

const labelOf = ({ value, precedence }: LayerCell): string =>
  value === undefined ? 'not set' : [inlineValue(value), precedence].filter(Boolean).join(', ');

/** The layers of the node, or all shared layers if no node is chosen. Includes layers that have no file yet. */
function columnsOf(inventory: NodeInventory, node: string | undefined): Layer[] {
  const { scopes, nodes } = inventory.workspace;
  const tags = node === undefined ? undefined : nodes.get(node);
  const ids =
    node !== undefined && tags
      ? layersOf(scopes, node, tags)
      : knownLayers(inventory).filter((id) => layerParts(id).type !== NODE_SCOPE);
  return ids.map((id) => inventory.layers.find((layer) => layer.id === id) ?? { id, parameters: new Map() });
}

export function LayerTable({ document, declared, inventory }: ScopeViewProps) {
  const { nodes } = inventory.workspace;
  const [node, setNode] = useState(inputsOf(document.id).node ?? nodes.keys().next().value);
  const [edited, setEdited] = useState<EditedCell>();
  const columns = useMemo(() => columnsOf(inventory, node), [inventory, node]);
  const rows = useMemo(() => layerRows(declared, columns, node !== undefined), [declared, columns, node]);
  if (declared.size === 0) {
    return (
      <EmptyView icon={<TuneIcon />} title="No parameters">
        Declare them in {document.name}, and give them values here.
      </EmptyView>
    );
  }

  return (
    <>
      <Toolbar>
        <NodePicker nodes={nodes} placeholder="All shared layers" value={node} onChange={setNode} />
        <Detail>
          {node === undefined ? 'Choose a node to see which value wins.' : 'The last layer that sets a value wins.'}{' '}
          Select a cell to change it.
        </Detail>
      </Toolbar>
      <Scroll>
        <Table aria-label="Parameters by layer" style={{ minWidth: (columns.length + 2) * COLUMN_WIDTH - 120 }}>
          <thead>
            <tr>
              <th scope="col">Parameter</th>
              <th scope="col" title={document.name}>
                <small>Document</small>
                {document.name}
              </th>
              {columns.map((layer) => {
                const { type, value } = layerParts(layer.id);
                return (
                  <th key={layer.id} scope="col" title={layer.id}>
                    <small>{value === undefined ? 'Every node' : type}</small>
                    {inventory.layers.includes(layer) ? (
                      <Link
                        component="button"
                        title={`Open the file of ${layer.id}`}
                        onClick={() => openScopeFile(document, layer.id)}
                      >
                        {value ?? type}
                      </Link>
                    ) : (
                      (value ?? type)
                    )}
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={formatPath(row.path)}>
                <th scope="row" title={formatPath(row.path)} data-member={row.path.length > 1}>
                  {formatPath(row.path.length > 1 ? row.path.slice(1) : row.path)}
                </th>
                {row.cells.map((cell, index) => {
                  const layer = columns[index - 1]?.id;
                  return (
                    <td key={layer ?? ''} data-precedence={cell.precedence}>
                      {layer === undefined || document.isExample ? (
                        <Fixed>
                          <CellValue {...cell} />
                        </Fixed>
                      ) : (
                        <Editable
                          aria-label={`${formatPath(row.path)} in ${layer}: ${labelOf(cell)}`}
                          onClick={({ currentTarget: anchor }) => setEdited({ anchor, layer, row, value: cell.value })}
                        >
                          <CellValue {...cell} />
                        </Editable>
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </Table>
      </Scroll>
      {edited && <CellEditor {...edited} document={document} onClose={() => setEdited(undefined)} />}
    </>
  );
}
