import { layerParts } from '#shared/scopes/layers';
import { knownLayers } from '#shared/scopes/rollout';
import DeleteIcon from '@mui/icons-material/DeleteOutlined';
import NodeIcon from '@mui/icons-material/DnsOutlined';
import { styled } from '@mui/material/styles';
import { useMemo, useState } from 'react';
import { confirm } from '../../ui/components/Confirm';
import { matchesSearch } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Spacer, Toolbar, Truncated } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { SearchField } from '../../ui/components/SearchField';
import { VirtualList } from '../../ui/components/VirtualList';
import { NamePicker } from '../../ui/parameters/NamePicker';
import { color, hairline } from '../../ui/theme/tokens';
import { AddName } from './AddName';
import { editWorkspace, type SavedDocument, type ScopeViewProps } from './scope-actions';
import { ScopeTypes } from './ScopeTypes';

const ROW_HEIGHT = 38;
const Line = styled('div')({
  display: 'grid',
  flex: 'none',
  gap: 12,
  alignItems: 'center',
  height: ROW_HEIGHT,
  paddingInline: 12,
  borderBottom: hairline,
});
const byName = (node: string): string => node;

async function removeNode(document: SavedDocument, node: string): Promise<void> {
  const choice = await confirm({
    title: `Remove ${node}?`,
    message:
      'It leaves the workspace file, with its scope values, and its tokens are revoked. Its own layer stays on disk.',
    choices: ['Remove'],
    destructive: true,
  });
  if (choice) await editWorkspace(document, { kind: 'removeNode', node });
}

export function NodesView(props: ScopeViewProps) {
  const { document, inventory } = props;
  const { scopes, nodes } = inventory.workspace;
  const [search, setSearch] = useState('');
  const shown = useMemo(
    () => [...nodes].filter(([node, tags]) => matchesSearch(search, node, ...tags.values())).map(([node]) => node),
    [nodes, search],
  );
  const valuesByScope = useMemo(() => {
    const layers = knownLayers(inventory).map(layerParts);
    return new Map(
      inventory.workspace.scopes.map((scope) => [
        scope,
        layers.flatMap(({ type, value }) => (type === scope ? (value ?? []) : [])),
      ]),
    );
  }, [inventory]);
  const grid = { gridTemplateColumns: `repeat(${scopes.length + 1}, minmax(0, 200px)) 24px` };

  return (
    <>
      <ScopeTypes {...props} />
      <Toolbar>
        <SearchField label="Filter nodes" value={search} onChange={setSearch} />
        <Spacer />
        <AddName
          label="New node"
          disabled={document.isExample}
          onAdd={(node) => editWorkspace(document, { kind: 'addNode', node })}
        />
      </Toolbar>
      <Line aria-hidden style={grid} sx={{ height: 28, background: color.chrome, color: color.muted, fontSize: 12 }}>
        {['Node', ...scopes].map((title) => (
          <Truncated key={title}>{title}</Truncated>
        ))}
      </Line>
      {shown.length === 0 ? (
        <EmptyView icon={<NodeIcon />} title={nodes.size === 0 ? 'No nodes yet' : 'No node matches'}>
          {nodes.size === 0 && 'Add one by its name, and give it a value for each scope type.'}
        </EmptyView>
      ) : (
        <VirtualList aria-label="Nodes" items={shown} keyOf={byName} rowHeight={ROW_HEIGHT}>
          {(node) => (
            <Line style={grid}>
              <Truncated title={node} sx={{ fontWeight: 550 }}>
                {node}
              </Truncated>
              {scopes.map((scope) => (
                <NamePicker
                  key={scope}
                  free
                  label={`${scope} of ${node}`}
                  placeholder="None"
                  names={valuesByScope.get(scope) ?? []}
                  value={nodes.get(node)?.get(scope)}
                  disabled={document.isExample}
                  onChange={(value) => void editWorkspace(document, { kind: 'tag', node, scope, value })}
                  width="100%"
                />
              ))}
              <IconAction
                label={`Remove ${node}`}
                disabled={document.isExample}
                onClick={() => void removeNode(document, node)}
              >
                <DeleteIcon />
              </IconAction>
            </Line>
          )}
        </VirtualList>
      )}
    </>
  );
}
