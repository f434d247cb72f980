import GraphIcon from '@mui/icons-material/AccountTreeOutlined';
import { ReactFlowProvider } from '@xyflow/react';
import { analyses, NO_OUTLINE } from '../analysis/analysis-store';
import { Notice } from '../components/Notice';
import { FailedView, LoadingView } from '../components/Placeholders';
import { NoOutline } from '../configurations/NoOutline';
import type { OpenDocument } from '../documents/document-store';
import { GraphCanvas } from './GraphCanvas';
import { GraphToolbar } from './GraphToolbar';
import { useLayout } from './use-layout';

export function GraphTab({ document }: { readonly document: OpenDocument }) {
  const analysis = analyses.use(document.id);
  const outline = analysis?.outline ?? NO_OUTLINE;
  const { layout, problems } = useLayout(document.id, outline);

  if (outline.nodes.length === 0) return <NoOutline analysis={analysis} icon={<GraphIcon />} />;
  if (problems) return <FailedView title="The graph could not be laid out" problems={problems} />;
  if (!layout) return <LoadingView label="Laying out the graph…" />;
  return (
    <ReactFlowProvider>
      {analysis?.outlineIsOld && (
        <Notice tone="muted">The text cannot be read, so this is the last graph that could.</Notice>
      )}
      <GraphCanvas document={document} outline={outline} layout={layout} />
      <GraphToolbar />
    </ReactFlowProvider>
  );
}
