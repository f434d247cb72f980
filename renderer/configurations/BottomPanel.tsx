import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import type { LogLevel } from '#shared/state/log';
import { EMPTY_RUN, type RunView } from '#shared/state/run-view';
import CloseIcon from '@mui/icons-material/Close';
import Box from '@mui/material/Box';
import { styled } from '@mui/material/styles';
import { analyses } from '../analysis/analysis-store';
import { DiagnosticItem } from '../components/DiagnosticList';
import { Pane } from '../components/layout';
import { TabBar } from '../components/TabBar';
import { VirtualList } from '../components/VirtualList';
import { openPlace } from '../documents/selection-store';
import { runs } from '../runs/run-store';
import { CommandIcon } from '../shell/CommandIcon';
import { color, monospaced, type Tone } from '../theme/tokens';
import { usePanel } from './panel-store';

const LEVEL_TONES: Record<LogLevel, Tone> = {
  error: 'danger',
  warn: 'warning',
  info: 'accent',
  debug: 'muted',
  trace: 'muted',
};

const Nothing = styled('p')({ margin: '8px 14px', color: color.muted });

const MessageLine = styled('div')({
  ...monospaced,
  display: 'grid',
  gridTemplateColumns: '48px minmax(0, 1fr)',
  padding: '2px 14px',
  whiteSpace: 'pre-wrap',
  overflowWrap: 'anywhere',
});

function Problems({ diagnostics }: { readonly diagnostics: readonly Diagnostic[] }) {
  const errorsFirst = diagnostics.toSorted((a, b) => Number(isError(b)) - Number(isError(a)));
  if (diagnostics.length === 0) return <Nothing>No problems were found in this document.</Nothing>;
  return (
    <VirtualList aria-label="Problems" items={errorsFirst} rowHeight={28} sx={{ py: 0.5 }}>
      {(diagnostic) => (
        <Box sx={{ px: 1.75 }}>
          <DiagnosticItem diagnostic={diagnostic} onOpenPlace={(place) => void openPlace(place)} />
        </Box>
      )}
    </VirtualList>
  );
}

function Messages({ view: { messages, instances, status } }: { readonly view: RunView }) {
  if (status === 'notStarted') return <Nothing>What resources say during a run will be listed here.</Nothing>;
  if (messages.length === 0) return <Nothing>This run has no messages.</Nothing>;
  return (
    <VirtualList
      aria-label="Messages"
      items={messages}
      rowHeight={22}
      revealIndex={status === 'running' ? messages.length - 1 : undefined}
      sx={{ py: 0.5 }}
    >
      {({ level, text, key }) => (
        <MessageLine>
          <span style={{ color: color[LEVEL_TONES[level]] }}>{level}</span>
          <span>
            {key !== undefined && <span style={{ color: color.muted }}>{instances.get(key)?.name}: </span>}
            {text}
          </span>
        </MessageLine>
      )}
    </VirtualList>
  );
}

export function BottomPanel({ documentId }: { readonly documentId: string }) {
  const { tab } = usePanel();
  const diagnostics = analyses.use(documentId)?.diagnostics;
  const view = runs.use(documentId)?.view ?? EMPTY_RUN;
  const tabs = [
    { id: 'problems', title: 'Problems', count: diagnostics?.length },
    { id: 'messages', title: 'Messages', count: view.messages.length },
  ] as const;
  return (
    <Pane>
      <TabBar
        label="Problems and messages"
        tabs={tabs}
        current={tab}
        onChange={(next) => usePanel.setState({ tab: next })}
      >
        <CommandIcon command="togglePanel" label="Hide the panel">
          <CloseIcon />
        </CommandIcon>
      </TabBar>
      <Pane role="tabpanel" aria-label={tabs.find(({ id }) => id === tab)?.title}>
        {tab === 'messages' ? <Messages view={view} /> : diagnostics && <Problems diagnostics={diagnostics} />}
      </Pane>
    </Pane>
  );
}
