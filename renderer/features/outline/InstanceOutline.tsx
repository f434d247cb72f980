import type { OutlineNode } from '#shared/language/analysis/outline';
import AddIcon from '@mui/icons-material/Add';
import { memo, useMemo, useState } from 'react';
import { analyses } from '../../stores/analysis/analysis-store';
import type { OpenDocument } from '../../stores/documents/document-store';
import { selections } from '../../stores/documents/selection-store';
import { stateOfNode, type RunLinks } from '../../stores/runs/run-links';
import { useRunLinks } from '../../stores/runs/use-run-links';
import { SectionHeader } from '../../ui/components/Headers';
import { Pane, Truncated } from '../../ui/components/layout';
import { SelectList } from '../../ui/components/SelectList';
import { StateIcon } from '../../ui/components/StateIcon';
import { toggled, treeRows, type TreeRow } from '../../ui/components/tree-rows';
import { NodeTags } from '../../ui/outline/NodeTags';
import { labelOf, pathToNode } from '../../ui/outline/outline-nodes';
import { color, STALE } from '../../ui/theme/tokens';
import { CommandIcon } from '../../views/CommandIcon';
import { NoOutline } from '../../views/NoOutline';

type Row = TreeRow<OutlineNode>;

const keyOf = ({ node }: Row): string => node.id;

interface TreeProps {
  readonly documentId: string;
  readonly nodes: readonly OutlineNode[];
  readonly links: RunLinks;
}

/** Memoised on the outline, so that a keystroke does not re-render it. */
const Tree = memo(function Tree({ documentId, nodes, links }: TreeProps) {
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const rows = useMemo(
    () =>
      treeRows(
        nodes,
        ({ children }) => children,
        ({ id }) => !closed.has(id),
      ),
    [nodes, closed],
  );
  const nodePath = pathToNode(nodes, selections.use(documentId)?.nodeId);
  return (
    <SelectList
      label="Instances"
      items={rows}
      keyOf={keyOf}
      selectedKey={(nodePath.find(({ id }) => closed.has(id)) ?? nodePath.at(-1))?.id}
      onSelect={({ node }) => selections.set(documentId, { nodeId: node.id })}
      tree={{
        depthOf: ({ depth }) => depth,
        isOpen: ({ open }) => open,
        toggle: ({ node }) => setClosed(toggled(closed, node.id)),
      }}
    >
      {({ node }) => (
        <>
          <span style={{ display: 'flex', ...(links.stale && STALE) }}>
            <StateIcon state={stateOfNode(node, links)} />
          </span>
          <Truncated
            title={`${labelOf(node)}\n${node.type}`}
            style={{ flex: 1, color: node.condition === 'off' ? color.muted : undefined }}
          >
            {labelOf(node)}
          </Truncated>
          <NodeTags node={node} />
        </>
      )}
    </SelectList>
  );
});

export function InstanceOutline({ document }: { readonly document: OpenDocument }) {
  const analysis = analyses.use(document.id);
  const nodes = analysis?.outline.nodes ?? [];
  const links = useRunLinks(document);
  return (
    <Pane>
      <SectionHeader title="Instances">
        <CommandIcon command="addInstance" label="Add an instance">
          <AddIcon />
        </CommandIcon>
      </SectionHeader>
      {nodes.length > 0 ? (
        <Tree key={document.id} documentId={document.id} nodes={nodes} links={links} />
      ) : (
        <NoOutline analysis={analysis} />
      )}
    </Pane>
  );
}
