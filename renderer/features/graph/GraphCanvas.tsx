import type { Outline } from '#shared/language/analysis/outline';
import { Background, MiniMap, ReactFlow, type OnConnectEnd, type OnNodesChange } from '@xyflow/react';
import '@xyflow/react/dist/base.css';
import { use, useMemo, useRef, useState, type DragEvent, type KeyboardEvent, type ReactNode } from 'react';
import { Pane } from '../../ui/components/layout';
import { pickType, type Destination } from '../../stores/editing/instance-commands';
import { runCommand } from '../../stores/window/commands';
import { showWorkTab } from '../../stores/window/navigation-store';
import { color, focusRing, hairline } from '../../ui/theme/tokens';
import { DependencyEdge } from './DependencyEdge';
import { flowEdges, flowNodes, type InstanceFlowNode } from './flow-elements';
import { GraphContext } from './graph-context';
import { InstanceNode } from './InstanceNode';
import type { Layout } from '../../ui/outline/graph-layout';
import { useAutoViewport } from './use-auto-viewport';
import type { GraphEditing } from './use-graph-editing';

const NODE_TYPES = { instance: InstanceNode };
const EDGE_TYPES = { dependency: DependencyEdge };
const CONNECTION_LINE = { stroke: color.accent, strokeWidth: 1.75 };

const style = {
  position: 'relative',
  outline: 'none',
  '--xy-background-color': color.surface,
  '& .react-flow__node:focus-visible': { ...focusRing, outlineOffset: 2, borderRadius: '8px' },
  '& .react-flow__edge': { cursor: 'pointer', outline: 'none' },
  '& .react-flow__edge:hover .react-flow__edge-path': { strokeWidth: '2.5px !important' },
  '& .react-flow__minimap': { m: 1.25, overflow: 'hidden', border: hairline, borderRadius: '6px' },
  '&[data-connecting="true"] .react-flow__node:hover > *': { outline: `2px dashed ${color.accent}`, outlineOffset: 2 },
};

const MINIMAP = {
  pannable: true,
  zoomable: true,
  position: 'top-right',
  style: { width: 132, height: 92 },
  bgColor: color.chrome,
  maskColor: color.shadow,
  nodeColor: `color-mix(in srgb, ${color.muted} 45%, transparent)`,
} as const;

const nodeIdOf = (element: EventTarget | null): string | undefined =>
  (element instanceof Element ? element.closest<HTMLElement>('.react-flow__node') : undefined)?.dataset.id;

interface GraphCanvasProps {
  /** The full outline, including the instances of collapsed groups, which are not in the layout. */
  readonly outline: Outline;
  readonly layout: Layout;
  readonly editing: GraphEditing;
  readonly showsMinimap: boolean;
  /** Set only while a type is being dragged. */
  readonly onDrop?: (destination: Destination) => void;
  /** What floats above the graph. */
  readonly children: ReactNode;
}

export function GraphCanvas({ outline, layout, editing, showsMinimap, onDrop, children }: GraphCanvasProps) {
  const pane = useRef<HTMLDivElement>(null);
  const [isConnecting, setConnecting] = useState(false);
  const nodes = useMemo(() => flowNodes(outline.nodes, layout), [outline, layout]);
  const edges = useMemo(() => flowEdges(outline, layout), [outline, layout]);
  const keepView = useAutoViewport(pane, layout, use(GraphContext).selectedId);

  const select: OnNodesChange<InstanceFlowNode> = (changes) => {
    const picked = changes.getByType('select').find(({ selected }) => selected);
    if (picked) editing.pickNode(picked.id);
  };
  // A connection can end anywhere on a node. Ending it on the background opens the type picker for a new instance.
  const endConnection: OnConnectEnd = (event, { fromNode }) => {
    setConnecting(false);
    const point = 'changedTouches' in event ? event.changedTouches[0] : event;
    const target = point ? document.elementFromPoint(point.clientX, point.clientY) : null;
    const to = nodeIdOf(target);
    if (!fromNode || to === fromNode.id || !pane.current?.contains(target)) return;
    if (to === undefined || to === fromNode.parentId) pickType(editing.destinationAfter(fromNode.id));
    else editing.connect(fromNode.id, to);
  };
  const onKeyDown = ({ key, repeat }: KeyboardEvent): void => {
    if (key === 'Escape') editing.pickEdge(undefined);
    // Ignore auto-repeat, or holding Delete would remove the edge and then its instance.
    if (repeat || (key !== 'Delete' && key !== 'Backspace')) return;
    if (editing.edge) editing.removeEdge();
    else runCommand('deleteInstance');
  };
  const dropping = onDrop && {
    onDragOver: (event: DragEvent) => event.preventDefault(),
    onDrop: ({ target }: DragEvent) => onDrop(editing.destinationAt(nodeIdOf(target))),
  };

  return (
    <Pane ref={pane} tabIndex={-1} data-connecting={isConnecting} onKeyDown={onKeyDown} {...dropping} sx={style}>
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={select}
        onNodeDoubleClick={() => showWorkTab('form')}
        onEdgeClick={(_, { id }) => {
          pane.current?.focus();
          editing.pickEdge(id);
        }}
        onPaneClick={() => editing.pickNode(undefined)}
        onConnectStart={() => {
          pane.current?.focus();
          setConnecting(true);
        }}
        onConnectEnd={endConnection}
        onMove={(event) => event && keepView()}
        connectionLineStyle={CONNECTION_LINE}
        connectOnClick={false}
        onlyRenderVisibleElements
        nodesDraggable={false}
        edgesFocusable={false}
        zoomOnDoubleClick={false}
        deleteKeyCode={null}
        selectionKeyCode={null}
        minZoom={0.05}
        maxZoom={1.5}
        proOptions={{ hideAttribution: true }}
      >
        <Background color={color.borderStrong} gap={20} size={1.5} />
        {showsMinimap && <MiniMap {...MINIMAP} />}
      </ReactFlow>
      {children}
    </Pane>
  );
}
