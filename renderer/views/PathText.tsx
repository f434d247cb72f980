import CopyIcon from '@mui/icons-material/ContentCopyOutlined';
import { api } from '../stores/ipc';
import { shortPath } from '../stores/window/session-store';
import { IconAction } from '../ui/components/IconAction';
import { Mono, Row } from '../ui/components/layout';
import { runInBackground, toast } from '../ui/components/Toasts';

export function CopyAction({ label, text }: { readonly label: string; readonly text: string }) {
  const copy = (): void =>
    runInBackground('The text could not be copied', async () => {
      await api.copyText({ text });
      toast({ tone: 'success', title: 'Copied', detail: text });
    });
  return (
    <IconAction label={label} onClick={copy}>
      <CopyIcon sx={{ fontSize: 14 }} />
    </IconAction>
  );
}

/** A path in full, with a button that copies it. */
export function PathText({ path }: { readonly path: string }) {
  return (
    <Row sx={{ gap: 0.5 }}>
      <Mono sx={{ overflowWrap: 'anywhere' }}>{shortPath(path)}</Mono>
      <CopyAction label="Copy the path" text={path} />
    </Row>
  );
}
