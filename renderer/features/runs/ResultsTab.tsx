import type { Place } from '#shared/problem/diagnostic';
import type { InstanceView } from '#shared/run/run-view';
import ResultsIcon from '@mui/icons-material/FactCheckOutlined';
import Button from '@mui/material/Button';
import { documentById, fileOf, type OpenDocument } from '../../stores/documents/document-store';
import { editDocument } from '../../stores/documents/edit-document';
import { openPlace, selections } from '../../stores/documents/selection-store';
import { isStale, runDocument, runs } from '../../stores/runs/run-store';
import { useRunLinks } from '../../stores/runs/use-run-links';
import { runCommand, shortcutOf } from '../../stores/window/commands';
import { Pane } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView } from '../../ui/components/Placeholders';
import { Shortcut } from '../../ui/components/Shortcut';
import { runInBackground } from '../../ui/components/Toasts';
import { RunResults } from '../../ui/results/RunResults';
import { STALE } from '../../ui/theme/tokens';
import { NextStep } from './NextStep';

/** Writes the machine's value into the document, and checks again, so that the next value can be accepted too. */
function acceptActualIn(documentId: string, instance: InstanceView, property: string): void {
  runInBackground(`The actual ${property} was not accepted`, async () => {
    const { acceptActual } = await import('#shared/language/edit/accept-actual');
    const [document, run] = [documentById(documentId), runs.get(documentId)];
    if (!document || !run) return;
    const source = { file: run.view.file ?? fileOf(document), text: document.text };
    await editDocument(documentId, acceptActual(source, instance, property));
    const edited = documentById(documentId);
    if (edited) await runDocument(edited, run.request.operation);
  });
}

const showPlace = (place: Place): void => void openPlace(place);
const test = (): void => runCommand('test');

export function ResultsTab({ document }: { readonly document: OpenDocument }) {
  const run = runs.use(document.id);
  const selection = selections.use(document.id);
  const { instancesByNode, nodeByInstance, stale } = useRunLinks(document);

  if (!run) {
    return (
      <EmptyView
        icon={<ResultsIcon />}
        title="Not checked yet"
        actions={
          <Button onClick={test} sx={{ gap: 1, pr: 0.5 }}>
            Check this machine <Shortcut keys={shortcutOf('test')} />
          </Button>
        }
      >
        A test compares this machine with the document, and changes nothing.
      </EmptyView>
    );
  }
  const canAccept = !stale && run.view.operation === 'test' && run.view.status !== 'running';
  return (
    <Pane>
      {stale && (
        <Notice tone="muted" action={run.view.status !== 'running' && <Button onClick={test}>Check again</Button>}>
          These results are stale: the {isStale(run, document) ? 'text has' : 'parameter values have'} changed.
        </Notice>
      )}
      {!stale && <NextStep document={document} run={run} />}
      <Pane style={stale ? STALE : undefined}>
        <RunResults
          key={run.id}
          view={run.view}
          selectedKey={selection?.instanceKey ?? instancesByNode.get(selection?.nodeId ?? '')?.[0]?.key}
          onSelect={(instanceKey) =>
            selections.set(document.id, { instanceKey, nodeId: nodeByInstance.get(instanceKey) })
          }
          onOpenPlace={showPlace}
          onAccept={canAccept ? (instance, property) => acceptActualIn(document.id, instance, property) : undefined}
        />
      </Pane>
    </Pane>
  );
}
