import { quoteString } from '#shared/expression/tokens';
import type { Outline, OutlineNode } from '#shared/language/analysis/outline';
import { isError } from '#shared/problem/diagnostic';
import type { ValueMap } from '#shared/value/value';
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
import { pathToNode } from '../../ui/outline/outline-nodes';
import { Suggestions } from '../../ui/schema-form/form-context';
import { STALE } from '../../ui/theme/tokens';
import { DocumentForm } from './DocumentForm';
import { mapAt } from './form-target';
import { FormToolbar } from './FormToolbar';
import { InstanceForm } from './InstanceForm';

/** The references to suggest in an expression. `own` is the instance that contains the expression. */
function suggestionsFor(document: ValueMap, nodes: readonly OutlineNode[], own?: OutlineNode): string[] {
  const readers = (section: string): string[] =>
    [...mapAt(document, [section]).keys()].map((name) => `${section}(${quoteString(name)})`);
  const states = nodes
    .filter((node) => node !== own && !node.loop)
    .map(({ type, name }) => `reference(resourceId(${quoteString(type)}, ${quoteString(name)})).actualState`);
  return [...(own?.loop ? ['copyIndex()'] : []), ...readers('parameters'), ...readers('variables'), ...states];
}

/** Locates the selected instance in the outline. Memoised, so that a keystroke re-renders little beyond its field. */
function useSelectedNode(id: string, { nodes }: Outline, nodeId: string | undefined) {
  return useMemo(() => {
    const nodePath = pathToNode(nodes, nodeId);
    const [node, ancestors] = [nodePath.at(-1), nodePath.slice(0, -1)];
    const siblings = ancestors.at(-1)?.children ?? nodes;
    const suggest = () => suggestionsFor(mapAt(dataOf(id), node?.path.slice(0, -2) ?? []), siblings, node);
    return { nodePath, ancestors, node, siblings, suggest };
  }, [id, nodes, nodeId]);
}

const Form = memo(function Form({ id }: { readonly id: string }) {
  const [analysis, selection, current] = [analyses.use(id), selections.use(id), useData(id)];
  // Keep the last valid data while the text does not parse, so that the form does not flicker during typing.
  const [data, setData] = useState(current);
  if (current && current !== data) setData(current);
  const { nodePath, ancestors, node, siblings, suggest } = useSelectedNode(
    id,
    analysis?.outline ?? NO_OUTLINE,
    selection?.nodeId,
  );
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
  const formTarget = { documentId: id, at, data: mapAt(data, at) };
  return (
    <Suggestions value={suggest}>
      <FormToolbar documentId={id} nodePath={nodePath} siblings={siblings} />
      {!current && (
        <Notice tone="warning" action={showFault}>
          The form is locked until the text can be read again.
        </Notice>
      )}
      <Scroll key={`${node?.id} ${node?.type}`} onBlur={endTyping}>
        <Box inert={!current} sx={{ maxWidth: 820, mx: 'auto', ...(!current && STALE) }}>
          {node ? (
            <InstanceForm formTarget={formTarget} node={node} ancestors={ancestors} siblings={siblings} />
          ) : (
            <DocumentForm formTarget={formTarget} nodes={siblings} />
          )}
        </Box>
      </Scroll>
    </Suggestions>
  );
});

/** Passes only the id, so that a keystroke in the editor does not re-render the form. */
export const FormTab = ({ document }: { readonly document: OpenDocument }) => <Form id={document.id} />;
