import type { Place } from '#shared/problem/diagnostic';
import ResultsIcon from '@mui/icons-material/FactCheckOutlined';
import Button from '@mui/material/Button';
import type { OpenDocument } from '../../stores/documents/document-store';
import { openPlace, selections } from '../../stores/documents/selection-store';
import { isStale, runs } from '../../stores/runs/run-store';
import { useRunLinks } from '../../stores/runs/use-run-links';
import { runCommand, shortcutOf } from '../../stores/window/commands';
import { Pane } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView } from '../../ui/components/Placeholders';
import { Shortcut } from '../../ui/components/Shortcut';
import { RunResults } from '../../ui/results/RunResults';
import { STALE } from '../../ui/theme/tokens';
import { acceptActualIn } from './accept-actual';
import { NextStep } from './NextStep';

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
