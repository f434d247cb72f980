import type { Outline } from '#shared/language/analysis/outline';
import GraphIcon from '@mui/icons-material/AccountTreeOutlined';
import AddIcon from '@mui/icons-material/Add';
import SaveIcon from '@mui/icons-material/SaveAlt';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { ReactFlowProvider } from '@xyflow/react';
import { useCallback, useMemo, useState } from 'react';
import { analyses, NO_OUTLINE } from '../../stores/analysis/analysis-store';
import type { OpenDocument } from '../../stores/documents/document-store';
import { selections } from '../../stores/documents/selection-store';
import { addInstanceOf } from '../../stores/editing/add-instance';
import type { Destination } from '../../stores/editing/instance-commands';
import { useRunLinks } from '../../stores/runs/use-run-links';
import { saveReport } from '../../stores/window/save-report';
import { IconAction } from '../../ui/components/IconAction';
import { Pane, Spacer, Toolbar } from '../../ui/components/layout';
import { FailedView, LoadingView } from '../../ui/components/Placeholders';
import { runInBackground } from '../../ui/components/Toasts';
import type { Layout } from '../../ui/outline/graph-layout';
import { allNodes, pathToNode } from '../../ui/outline/outline-nodes';
import { color, hairline } from '../../ui/theme/tokens';
import { NoOutline } from '../../views/NoOutline';
import { TypeChoices, type TypeChoice } from '../../views/TypeChoices';
import { UndoButtons } from '../../views/UndoButtons';
import { foldedGroups, toggleGroup, withFolds } from './folding';
import { GraphContext, type LiveState } from './graph-context';
import { graphSvg } from './graph-svg';
import { GraphCanvas } from './GraphCanvas';
import { GraphMessage } from './GraphMessage';
import { foundIds, GraphSearch } from './GraphSearch';
import { GraphToolbar } from './GraphToolbar';
import { useGraphEditing } from './use-graph-editing';
import { useLayout } from './use-layout';

/** With more instances than this, the minimap is shown by default. */
const MAX_WITHOUT_MINIMAP = 15;

/** Below this width in pixels, a row of three nodes is too small to read. */
const NARROW_PANE = 460;

async function saveAsSvg({ name }: OpenDocument, outline: Outline, layout: Layout): Promise<void> {
  const text = graphSvg(name, outline, layout);
  await saveReport({ format: 'svg', name: name.replace(/(\.dsc)?\.\w+$/, ''), text }, 'The graph was saved');
}

const add = (choice: TypeChoice, destination: Destination): void =>
  runInBackground('The instance could not be added', () => addInstanceOf(choice, destination));

interface GraphProps {
  readonly document: OpenDocument;
  readonly outline: Outline;
  readonly layout: Layout;
}

function Graph({ document, outline, layout }: GraphProps) {
  const { id } = document;
  const [search, setSearch] = useState('');
  const [showsTypes, setShowsTypes] = useState(false);
  const [dragged, setDragged] = useState<TypeChoice>();
  const [showsMinimap, setShowsMinimap] = useState(() => allNodes(outline.nodes).length > MAX_WITHOUT_MINIMAP);
  const editing = useGraphEditing(id, outline);
  const links = useRunLinks(document);
  const found = useMemo(() => foundIds(outline, search), [outline, search]);
  // If the selected instance is inside a collapsed group, highlight that group.
  const selectedId = pathToNode(outline.nodes, selections.use(id)?.nodeId).findLast((node) =>
    layout.boxes.has(node.id),
  )?.id;
  const [selectedEdgeId, inCycle] = [editing.edge?.id, editing.inCycle];
  const live = useMemo(
    (): LiveState => ({
      links,
      selectedId,
      selectedEdgeId,
      inCycle,
      found,
      toggleGroup: (group) => toggleGroup(id, group),
    }),
    [id, links, selectedId, selectedEdgeId, inCycle, found],
  );

  return (
    <GraphContext value={live}>
      <Toolbar sx={{ flexWrap: 'nowrap', gap: 0.25, px: 0.75 }}>
        <Button
          startIcon={<AddIcon />}
          aria-pressed={showsTypes}
          title="Lists the types, to drag onto the graph"
          onClick={() => setShowsTypes(!showsTypes)}
          sx={{ flex: 'none', mr: 0.5, background: showsTypes ? color.selected : undefined }}
        >
          Add
        </Button>
        <GraphSearch documentId={id} outline={outline} search={search} onSearch={setSearch} />
        <Spacer />
        <IconAction
          label="Save as SVG"
          onClick={() => runInBackground('The graph could not be saved', () => saveAsSvg(document, outline, layout))}
        >
          <SaveIcon />
        </IconAction>
        <UndoButtons documentId={id} />
      </Toolbar>
      <Box sx={{ display: 'flex', flex: 1, minHeight: 0 }}>
        {showsTypes && (
          <Box
            role="region"
            aria-label="Types"
            sx={{ flex: 'none', width: 'min(230px, 42%)', background: color.chrome, borderRight: hairline }}
          >
            <TypeChoices onDrag={setDragged} onPick={(choice) => add(choice, editing.destinationAt(undefined))} />
          </Box>
        )}
        <GraphCanvas
          outline={outline}
          layout={layout}
          editing={editing}
          showsMinimap={showsMinimap}
          onDrop={dragged && ((destination) => add(dragged, destination))}
        >
          <GraphMessage documentId={id} editing={editing} />
        </GraphCanvas>
      </Box>
      <GraphToolbar showsMinimap={showsMinimap} onToggleMinimap={() => setShowsMinimap(!showsMinimap)} />
    </GraphContext>
  );
}

function LaidOutGraph({ document, isNarrow }: { readonly document: OpenDocument; readonly isNarrow: boolean }) {
  const [analysis, folded] = [analyses.use(document.id), foldedGroups.use(document.id)];
  const outline = analysis?.outline ?? NO_OUTLINE;
  const { layout, problems } = useLayout(
    document.id,
    useMemo(() => withFolds(outline, folded), [outline, folded]),
    isNarrow,
  );

  if (outline.nodes.length === 0) return <NoOutline analysis={analysis} icon={<GraphIcon />} />;
  if (problems) return <FailedView title="The graph could not be laid out" problems={problems} />;
  if (!layout) return <LoadingView label="Laying out the graph…" />;
  return (
    <ReactFlowProvider>
      <Graph document={document} outline={outline} layout={layout} />
    </ReactFlowProvider>
  );
}

export function GraphTab({ document }: { readonly document: OpenDocument }) {
  const [isNarrow, setNarrow] = useState<boolean>();
  const measure = useCallback((pane: HTMLDivElement) => {
    const observer = new ResizeObserver(() => setNarrow(pane.clientWidth < NARROW_PANE));
    observer.observe(pane);
    return () => observer.disconnect();
  }, []);
  return (
    <Pane ref={measure}>{isNarrow !== undefined && <LaidOutGraph document={document} isNarrow={isNarrow} />}</Pane>
  );
}
