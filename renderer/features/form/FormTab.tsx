import type { Outline } from '#shared/language/analysis/outline';
import { isError } from '#shared/problem/diagnostic';
import FormIcon from '@mui/icons-material/Tune';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { memo, useMemo, useState } from 'react';
import { analyses, NO_OUTLINE } from '../../stores/analysis/analysis-store';
import type { OpenDocument } from '../../stores/documents/document-store';
import { openPlace, selections } from '../../stores/documents/selection-store';
import { dataOf, endTyping, useData } from '../../stores/editing/edit-queue';
import { Scroll } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, LoadingView } from '../../ui/components/Placeholders';
import { trailTo } from '../../ui/outline/outline-nodes';
import { Suggestions } from '../../ui/schema-form/form-context';
import { STALE } from '../../ui/theme/tokens';
import { DocumentForm } from './DocumentForm';
import { FormToolbar } from './FormToolbar';
import { InstanceForm } from './InstanceForm';
import { mapAt } from './subject';
import { suggestionsFor } from './suggestions';

/** Where the selected instance stands. A keystroke leaves it as it is, and so draws little more than its own field. */
function usePlace(id: string, { nodes }: Outline, nodeId: string | undefined) {
  return useMemo(() => {
    const trail = trailTo(nodes, nodeId);
    const [node, holders] = [trail.at(-1), trail.slice(0, -1)];
    const siblings = holders.at(-1)?.children ?? nodes;
    const suggest = () => suggestionsFor(mapAt(dataOf(id), node?.path.slice(0, -2) ?? []), siblings, node);
    return { trail, holders, node, siblings, suggest };
  }, [id, nodes, nodeId]);
}

const Form = memo(function Form({ id }: { readonly id: string }) {
  const [analysis, selection, current] = [analyses.use(id), selections.use(id), useData(id)];
  // Text is unreadable for moments while it is typed, and the form should not flicker meanwhile.
  const [data, setData] = useState(current);
  if (current && current !== data) setData(current);
  const { trail, holders, node, siblings, suggest } = usePlace(id, analysis?.outline ?? NO_OUTLINE, selection?.nodeId);
  if (!analysis) return <LoadingView label="Reading the document…" />;

  const fault = analysis.diagnostics.find(isError);
  const place = fault?.place;
  const showFault = place && <Button onClick={() => void openPlace(place)}>Show in the text</Button>;
  if (!data) {
    return (
      <EmptyView icon={<FormIcon />} title="This text has no form" actions={showFault}>
        {fault?.message ?? 'The form edits configuration documents, and this is another kind of file.'}
      </EmptyView>
    );
  }

  const at = node?.path ?? [];
  const subject = { documentId: id, at, data: mapAt(data, at) };
  return (
    <Suggestions value={suggest}>
      <FormToolbar documentId={id} trail={trail} siblings={siblings} />
      {!current && (
        <Notice tone="warning" action={showFault}>
          The form is locked until the text can be read again.
        </Notice>
      )}
      <Scroll key={`${node?.id} ${node?.type}`} onBlur={endTyping}>
        <Box inert={!current} sx={{ maxWidth: 820, mx: 'auto', ...(!current && STALE) }}>
          {node ? (
            <InstanceForm subject={subject} node={node} holders={holders} siblings={siblings} />
          ) : (
            <DocumentForm subject={subject} nodes={siblings} />
          )}
        </Box>
      </Scroll>
    </Suggestions>
  );
});

/** The form follows the data and not the text, so a keystroke in the editor does not draw it. */
export const FormTab = ({ document }: { readonly document: OpenDocument }) => <Form id={document.id} />;
