import type { Outline } from '#shared/analysis/outline';
import { Background, ReactFlow, type OnNodesChange } from '@xyflow/react';
import '@xyflow/react/dist/base.css';
import { useMemo, useRef } from 'react';
import { Pane } from '../components/layout';
import type { OpenDocument } from '../documents/document-store';
import { selections } from '../documents/selection-store';
import { useRunLinks } from '../runs/use-run-links';
import { color, focusRing } from '../theme/tokens';
import { DependencyEdge } from './DependencyEdge';
import { flowEdges, flowNodes, type InstanceFlowNode } from './flow-elements';
import { GraphContext } from './graph-context';
import { InstanceNode } from './InstanceNode';
import type { Layout } from './layout';
import { useFraming } from './use-framing';

const NODE_TYPES = { instance: InstanceNode };
const EDGE_TYPES = { dependency: DependencyEdge };

const style = {
  '--xy-background-color': color.surface,
  '& .react-flow__node:focus-visible': { ...focusRing, outlineOffset: 2, borderRadius: '8px' },
};

interface GraphCanvasProps {
  readonly document: OpenDocument;
  readonly outline: Outline;
  readonly layout: Layout;
}

export function GraphCanvas({ document, outline, layout }: GraphCanvasProps) {
  const pane = useRef<HTMLDivElement>(null);
  const links = useRunLinks(document);
  const selectedId = selections.use(document.id)?.nodeId;
  const live = useMemo(() => ({ links, selectedId }), [links, selectedId]);
  const nodes = useMemo(() => flowNodes(outline.nodes, layout), [outline, layout]);
  const edges = useMemo(() => flowEdges(outline, layout), [outline, layout]);
  const keepView = useFraming(pane, layout, selectedId);

  const select: OnNodesChange<InstanceFlowNode> = (changes) => {
    const picked = changes.getByType('select').find(({ selected }) => selected);
    if (picked) selections.set(document.id, { nodeId: picked.id });
  };
  return (
    <Pane ref={pane} sx={style}>
      <GraphContext value={live}>
        <ReactFlow
          nodes={nodes}
          edges={edges}
          nodeTypes={NODE_TYPES}
          edgeTypes={EDGE_TYPES}
          onNodesChange={select}
          onMove={(event) => event && keepView()}
          onlyRenderVisibleElements
          nodesDraggable={false}
          nodesConnectable={false}
          edgesFocusable={false}
          deleteKeyCode={null}
          selectionKeyCode={null}
          minZoom={0.05}
          maxZoom={1.5}
          proOptions={{ hideAttribution: true }}
        >
          <Background color={color.borderStrong} gap={20} size={1.5} />
        </ReactFlow>
      </GraphContext>
    </Pane>
  );
}
