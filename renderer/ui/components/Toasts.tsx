import { summarize } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import CloseIcon from '@mui/icons-material/Close';
import Box from '@mui/material/Box';
import { styled } from '@mui/material/styles';
import { create } from 'zustand';
import { color, floatingShadow, hairline, type Tone } from '../theme/tokens';
import { IconAction } from './IconAction';
import { ToneIcon } from './Notice';

interface Toast {
  readonly tone: Tone;
  readonly title: string;
  readonly detail?: string;
  /** Keeps the toast until it is dismissed. The default is true for the `danger` tone only. */
  readonly persistent?: boolean;
}

const SHOWN_MILLISECONDS = 5000;
const MAX_TOASTS = 4;

const useToasts = create<{ readonly toasts: readonly Toast[] }>(() => ({ toasts: [] }));

function dismiss(shown: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== shown) }));
}

/** Shows a notification in a corner of the window. */
export function toast(shown: Toast): void {
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(({ title }) => title !== shown.title), shown].slice(-MAX_TOASTS),
  }));
  if (!(shown.persistent ?? shown.tone === 'danger')) setTimeout(dismiss, SHOWN_MILLISECONDS, shown);
}

export function toastFailure(title: string, error: unknown): void {
  toast({ tone: 'danger', title, detail: asFailure(error).diagnostics.map(summarize).join('\n') });
}

/** Starts work that nothing waits for. If it fails, a toast with this title gives the cause. */
export function runInBackground(failureTitle: string, work: () => unknown): void {
  void (async () => {
    try {
      await work();
    } catch (error) {
      toastFailure(failureTitle, error);
    }
  })();
}

const Card = styled('div')({
  display: 'flex',
  alignItems: 'flex-start',
  gap: 8,
  padding: '8px 8px 8px 12px',
  background: color.raised,
  border: hairline,
  borderRadius: 8,
  boxShadow: floatingShadow,
  '& > svg': { marginTop: 4 },
});

export function ToastHost() {
  const { toasts } = useToasts();
  return (
    <Box sx={{ position: 'fixed', right: 12, bottom: 36, zIndex: 'drawer', display: 'grid', gap: 1, width: 380 }}>
      {toasts.map((shown) => (
        <Card key={shown.title} role={shown.tone === 'danger' ? 'alert' : 'status'}>
          <ToneIcon tone={shown.tone} />
          <Box sx={{ flex: 1, py: '2px', maxHeight: 200, overflow: 'auto', overflowWrap: 'anywhere' }}>
            <Box sx={{ fontWeight: 500 }}>{shown.title}</Box>
            <Box sx={{ color: color.muted, whiteSpace: 'pre-wrap' }}>{shown.detail}</Box>
          </Box>
          <IconAction
            label="Dismiss"
            onClick={() => {
              dismiss(shown);
            }}
          >
            <CloseIcon />
          </IconAction>
        </Card>
      ))}
    </Box>
  );
}
