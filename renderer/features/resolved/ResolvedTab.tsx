import ExtensionIcon from '@mui/icons-material/ExtensionOutlined';
import Button from '@mui/material/Button';
import type { OpenDocument } from '../../stores/documents/document-store';
import { Pane } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, FailedView } from '../../ui/components/Placeholders';
import { StateIcon } from '../../ui/components/StateIcon';
import { CodeView } from '../../ui/monaco/CodeView';
import { resolutions, resolveDocument, useResolvers } from './resolved-store';

/** Shows the output of the resolve extensions. They are programs, so they run only when the user asks. */
export function ResolvedTab({ document }: { readonly document: OpenDocument }) {
  const resolution = resolutions.use(document.id);
  const resolvers = useResolvers().join(', ');
  const resolve = (): void => void resolveDocument(document);

  if (!resolution) {
    return (
      <EmptyView icon={<ExtensionIcon />} title="Not resolved yet" actions={<Button onClick={resolve}>Resolve</Button>}>
        Before each run, the document passes through {resolvers}. See what comes out.
      </EmptyView>
    );
  }
  const { result, text, cancel } = resolution;
  if (result.status === 'loading') {
    const actions = <Button onClick={cancel}>Cancel</Button>;
    return <EmptyView icon={<StateIcon state="running" />} title="Resolving…" actions={actions} />;
  }
  if (result.status === 'failed') {
    return <FailedView title="The document could not be resolved" problems={result.problems} onRetry={resolve} />;
  }
  return (
    <Pane>
      <Notice tone="muted" action={<Button onClick={resolve}>Resolve again</Button>}>
        {text === document.text
          ? `What a run starts from, after ${resolvers}.`
          : 'This is stale: the text has changed.'}
      </Notice>
      <CodeView label="Resolved document" language="yaml" text={result.value} />
    </Pane>
  );
}
