import type { LogLevel } from '#shared/run/log';
import type { RunView } from '#shared/run/run-view';
import { styled } from '@mui/material/styles';
import { EmptyNote } from '../components/layout';
import { VirtualList } from '../components/VirtualList';
import { color, monospaced, type Tone } from '../theme/tokens';

const LEVEL_TONES: Record<LogLevel, Tone> = {
  error: 'danger',
  warn: 'warning',
  info: 'accent',
  debug: 'muted',
  trace: 'muted',
};

const MessageLine = styled('div')({
  ...monospaced,
  display: 'grid',
  gridTemplateColumns: '48px minmax(0, 1fr)',
  padding: '2px 14px',
  whiteSpace: 'pre-wrap',
  overflowWrap: 'anywhere',
});

export function Messages({ view: { messages, instances, status } }: { readonly view: RunView }) {
  if (status === 'notStarted') return <EmptyNote>What resources say during a run will be listed here.</EmptyNote>;
  if (messages.length === 0) return <EmptyNote>This run has no messages.</EmptyNote>;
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
