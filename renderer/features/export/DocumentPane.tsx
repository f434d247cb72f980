import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import LinearProgress from '@mui/material/LinearProgress';
import { useState } from 'react';
import { countOf } from '../../ui/components/format';
import { Detail, Pane } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, LoadingView } from '../../ui/components/Placeholders';
import { TabBar } from '../../ui/components/TabBar';
import { CodeView } from '../../ui/monaco/CodeView';
import { RunResults } from '../../ui/results/RunResults';
import { STALE } from '../../ui/theme/tokens';
import { testExport, useExport } from './export-store';
import { summarizeExport } from './summary';

const TABS = [
  { id: 'document', title: 'Document' },
  { id: 'test', title: 'Test' },
] as const;

function DocumentText() {
  const text = useExport(({ written }) => written?.text);
  const isEmpty = useExport(({ status, ticked }) => status !== 'listing' && ticked.length === 0);
  if (isEmpty) return <EmptyView title="The document is empty">Tick the instances that it should hold.</EmptyView>;
  if (text === undefined) return <LoadingView />;
  return <CodeView label="The exported document" language="yaml" text={text} />;
}

function TestResults() {
  const { test, ticked } = useExport();
  if (!test)
    return <EmptyView title="Not tested yet">The document is tested as soon as the listing has ended.</EmptyView>;
  return (
    <Pane sx={test.ticked === ticked ? undefined : STALE}>
      <RunResults view={test.view} />
    </Pane>
  );
}

/** Shows the exported document as it is generated, and whether it matches the machine. */
export function DocumentPane() {
  const state = useExport();
  const [tab, setTab] = useState<(typeof TABS)[number]['id']>('document');
  const { tone, text, progress, nextAction } = summarizeExport(state);
  const secrets = state.written?.secureParameters ?? 0;
  const size =
    countOf(state.ticked.length, 'instance') + (secrets > 0 ? ` · ${countOf(secrets, 'secure parameter')}` : '');
  const actions = {
    test: <Button onClick={() => void testExport()}>Test</Button>,
    results: tab === 'document' && <Button onClick={() => setTab('test')}>Show results</Button>,
  };
  return (
    <Pane as="section" aria-label="Document">
      <TabBar label="Views of the export" tabs={TABS} current={tab} onChange={setTab}>
        <Detail title={size} sx={{ flexGrow: 100, pr: 0.5, textAlign: 'right' }}>
          {size}
        </Detail>
      </TabBar>
      <Box sx={{ position: 'relative', flex: 'none' }}>
        <Notice tone={tone} action={nextAction && actions[nextAction]}>
          {text}
        </Notice>
        {progress !== undefined && (
          <LinearProgress
            aria-label="Progress"
            variant="determinate"
            value={progress * 100}
            sx={{ position: 'absolute', inset: 'auto 0 0' }}
          />
        )}
      </Box>
      {tab === 'document' ? <DocumentText /> : <TestResults />}
    </Pane>
  );
}
