import Button from '@mui/material/Button';
import { useDeferredValue } from 'react';
import { analyses } from '../../stores/analysis/analysis-store';
import type { OpenDocument } from '../../stores/documents/document-store';
import { runCommand } from '../../stores/window/commands';
import { Pane } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { runInBackground } from '../../ui/components/Toasts';
import { hairline } from '../../ui/theme/tokens';
import { Comparison } from './Comparison';
import { isLegacyWinGet } from './conversion-store';
import { externalChanges, keepOwnText, takeFileText } from './external-changes';
import { recoveries } from './recovery';

interface DocumentProps {
  readonly document: OpenDocument;
}

function RecoveryNotice({ document: { id } }: DocumentProps) {
  const lostLines = recoveries.use(id)?.lostLines;
  if (!lostLines) return null;
  const place = `${lostLines.length > 1 ? 'lines' : 'line'} ${lostLines.join(', ')}`;
  return (
    <Notice
      tone={lostLines.length > 0 ? 'warning' : 'accent'}
      action={<Button onClick={() => recoveries.set(id, undefined)}>Got it</Button>}
    >
      Your unsaved edits were recovered.{' '}
      {lostLines.length > 0 &&
        `Secrets are never stored, so type again what was on ${place}, where it says secretToTypeAgain.`}
    </Notice>
  );
}

function ExternalChangeNotice({ document: { id, name, text, version } }: DocumentProps) {
  const change = externalChanges.use(id);
  const ownText = useDeferredValue(change ? text : undefined) ?? text;
  if (!change || change.since !== version) return null;
  if ('unreadable' in change)
    return <Notice tone="warning">{change.unreadable} Save to keep the text that is here.</Notice>;
  const { file } = change;
  const choices = (
    <>
      <Button onClick={() => runInBackground(`${name} could not be loaded again`, () => takeFileText(id, file))}>
        Take the file&apos;s text
      </Button>
      <Button onClick={() => keepOwnText(id, file)}>Keep my text</Button>
    </>
  );
  return (
    <Pane sx={{ flex: 'none', height: 'auto', maxHeight: '38%', borderBottom: hairline }}>
      <Notice tone="warning" action={choices}>
        Something else changed {name} while you had unsaved edits.
      </Notice>
      <Comparison titles={['In the file', 'In the editor']} before={file.text} after={ownText} />
    </Pane>
  );
}

function WinGetNotice({ document: { id } }: DocumentProps) {
  if (!isLegacyWinGet(analyses.use(id))) return null;
  return (
    <Notice tone="accent" action={<Button onClick={() => runCommand('convertWinGet')}>Convert to DSC v3…</Button>}>
      This is a WinGet 0.2 file. It must be converted before it can be tested or applied.
    </Notice>
  );
}

/** The notices above the editor: recovered edits, a legacy WinGet file, and changes on disk. */
export function DocumentNotices({ document }: DocumentProps) {
  return (
    <>
      <RecoveryNotice document={document} />
      <WinGetNotice document={document} />
      <ExternalChangeNotice document={document} />
    </>
  );
}
