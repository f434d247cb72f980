import type { TryResult } from '#shared/ipc/catalog';
import { formatDuration } from '#shared/run/duration';
import { commandLineOf, type Exchange } from '#shared/run/exchange';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { styled } from '@mui/material/styles';
import { Fragment, useState, type ReactNode } from 'react';
import { Muted, Pane, Scroll } from '../../ui/components/layout';
import { EmptyView, FailedView } from '../../ui/components/Placeholders';
import { StateIcon } from '../../ui/components/StateIcon';
import { TabBar } from '../../ui/components/TabBar';
import { color, hairline, monospaced } from '../../ui/theme/tokens';
import type { ResourceCall } from './trial-store';

const Facts = styled('dl')({
  display: 'grid',
  gridTemplateColumns: 'max-content minmax(0, 1fr)',
  alignItems: 'baseline',
  gap: '3px 16px',
  margin: 0,
  '& dt': { color: color.muted },
  '& dd': { ...monospaced, margin: 0, whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' },
});

function factsOf({ command, folder, stdin, variables, stdout, stderr, exitCode, seconds }: Exchange) {
  const isProcess = folder !== undefined;
  return {
    Command: isProcess ? commandLineOf(command) : `${command.join(' ')} (built in, so no process was started)`,
    'Exit code': isProcess ? String(exitCode ?? 'None: it did not end by itself') : undefined,
    Time: formatDuration(seconds),
    Input: stdin,
    Variables: variables && Array.from(variables, ([name, text]) => `${name}=${text}`).join('\n'),
    Output: stdout.trimEnd(),
    Stderr: stderr.trimEnd(),
    Folder: folder,
  };
}

/** Each call that an operation made, as the resource saw it. */
function ExchangeList({ exchanges }: { readonly exchanges: readonly Exchange[] }) {
  return (
    <Scroll tabIndex={0} role="region" aria-label="Commands">
      {exchanges.map((exchange, index) => (
        <Box key={index} sx={{ px: 1.75, py: 1, '& + &': { borderTop: hairline } }}>
          <Facts>
            {Object.entries(factsOf(exchange)).map(
              ([name, text]) =>
                text && (
                  <Fragment key={name}>
                    <dt>{name}</dt>
                    <dd>{text}</dd>
                  </Fragment>
                ),
            )}
          </Facts>
        </Box>
      ))}
    </Scroll>
  );
}

interface ResourceCallViewProps {
  readonly call: ResourceCall;
  readonly onRetry?: () => void;
  readonly children: (trial: TryResult) => ReactNode;
}

const messagesStyle = { flex: 'none', maxHeight: '30%', overflow: 'auto', px: 1.75, py: 0.75, borderTop: hairline };

/** Shows the progress, failure or result of the call, with the resource's messages below. */
function Outcome({ call: { operation, result, messages, cancel }, onRetry, children }: ResourceCallViewProps) {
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
export function ResourceCallView(props: ResourceCallViewProps) {
  const { exchanges } = props.call;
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
