import { placeIn } from '#shared/text/source';
import CloseIcon from '@mui/icons-material/Close';
import Button from '@mui/material/Button';
import { styled } from '@mui/material/styles';
import { analyses, type DocumentAnalysis } from '../../stores/analysis/analysis-store';
import { openPlace } from '../../stores/documents/selection-store';
import { IconAction } from '../../ui/components/IconAction';
import { Notice } from '../../ui/components/Notice';
import { labelOf } from '../../ui/outline/outline-nodes';
import { color, floatingShadow, hairline } from '../../ui/theme/tokens';
import type { GraphEditing, PickedEdge } from './use-graph-editing';

/** An overlay, because a bar that took up space would shift the graph under the pointer. */
const Floating = styled('div')({
  position: 'absolute',
  inset: 'auto 10px 10px',
  zIndex: 6,
  maxWidth: 620,
  marginInline: 'auto',
  overflow: 'hidden',
  border: hairline,
  borderRadius: 8,
  background: color.raised,
  boxShadow: floatingShadow,
  '& > div': { borderBottom: 0, paddingRight: 6 },
});

interface MessageProps {
  readonly documentId: string;
  readonly editing: GraphEditing;
}

function EdgeNotice({
  documentId,
  editing,
  edge: { from, to, implied },
}: MessageProps & { readonly edge: PickedEdge }) {
  const [dependent, needed] = [<b key="to">{labelOf(to)}</b>, <b key="from">{labelOf(from)}</b>];
  if (!implied) {
    return (
      <Notice tone="muted" action={<Button onClick={editing.removeEdge}>Remove dependency</Button>}>
        {dependent} waits for {needed}.
      </Notice>
    );
  }
  const show = (): void => {
    const source = analyses.get(documentId)?.source;
    if (source) void openPlace(placeIn(source, to.range));
  };
  return (
    <Notice tone="muted" action={<Button onClick={show}>Show in the text</Button>}>
      An expression in {dependent} reads the result of {needed}. The dependency is implied by that, so it cannot be
      deleted here.
    </Notice>
  );
}

function stalenessWarning(analysis: DocumentAnalysis | undefined): string | undefined {
  if (analysis?.isOutlineStale) return 'The text cannot be read, so this is the last graph that could.';
  const isBroken = analysis?.diagnostics.some(({ code }) => code === 'syntax');
  return isBroken ? 'The text has a syntax error, so instances may be missing.' : undefined;
}

/** Explains the selected edge, a refused edit, or why the graph may be out of date. */
export function GraphMessage(props: MessageProps) {
  const { edge, refused, pickEdge } = props.editing;
  const warning = stalenessWarning(analyses.use(props.documentId));
  if (!refused && !edge && !warning) return null;
  const dismiss = (
    <IconAction label="Dismiss" onClick={() => pickEdge(undefined)}>
      <CloseIcon />
    </IconAction>
  );
  return (
    <Floating>
      {warning && <Notice tone="muted">{warning}</Notice>}
      {edge && <EdgeNotice {...props} edge={edge} />}
      {refused && (
        <Notice tone="danger" action={dismiss}>
          {refused.refusal}
        </Notice>
      )}
    </Floating>
  );
}
