import type { Trial } from '#shared/ipc/catalog';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useState, type ReactNode } from 'react';
import { Muted, Pane } from '../../ui/components/layout';
import { EmptyView, FailedView } from '../../ui/components/Placeholders';
import { StateIcon } from '../../ui/components/StateIcon';
import { TabBar } from '../../ui/components/TabBar';
import { color, hairline, monospaced } from '../../ui/theme/tokens';
import { ExchangeList } from './ExchangeList';
import type { Attempt } from './trial-store';

interface AttemptViewProps {
  readonly attempt: Attempt;
  readonly onRetry?: () => void;
  readonly children: (trial: Trial) => ReactNode;
}

const messagesStyle = { flex: 'none', maxHeight: '30%', overflow: 'auto', px: 1.75, py: 0.75, borderTop: hairline };

/** The wait, then its failure or its result, with the resource's messages underneath. */
function Outcome({ attempt: { operation, result, messages, cancel }, onRetry, children }: AttemptViewProps) {
  return (
    <Pane>
      {result.status === 'loading' && (
        <EmptyView
          icon={<StateIcon state="running" />}
          title="Asking the resource…"
          actions={<Button onClick={cancel}>Cancel</Button>}
        />
      )}
      {result.status === 'failed' && (
        <FailedView title={`The ${operation} failed`} problems={result.problems} onRetry={onRetry} />
      )}
      {result.status === 'loaded' && children(result.value)}
      {messages.length > 0 && (
        <Box role="log" aria-label="Messages" tabIndex={0} sx={{ ...messagesStyle, background: color.chrome }}>
          {messages.map(({ level, text }, index) => (
            <Box key={index} sx={{ ...monospaced, whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
              <Muted>{level}</Muted> {text}
            </Box>
          ))}
        </Box>
      )}
    </Pane>
  );
}

/** One operation of a resource: its outcome, or the exact calls that it made. */
export function AttemptView(props: AttemptViewProps) {
  const { exchanges } = props.attempt;
  const [tab, setTab] = useState<'outcome' | 'commands'>('outcome');
  const tabs = [
    { id: 'outcome', title: 'Outcome' },
    { id: 'commands', title: 'Commands', count: exchanges.length },
  ] as const;
  const hasCalls = exchanges.length > 0;
  return (
    <Pane>
      {hasCalls && <TabBar label="Views of the operation" tabs={tabs} current={tab} onChange={setTab} />}
      {hasCalls && tab === 'commands' ? <ExchangeList exchanges={exchanges} /> : <Outcome {...props} />}
    </Pane>
  );
}
