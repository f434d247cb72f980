import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import { EMPTY_RUN } from '#shared/run/run-view';
import CloseIcon from '@mui/icons-material/Close';
import Box from '@mui/material/Box';
import { memo } from 'react';
import { create } from 'zustand';
import { analyses } from '../../stores/analysis/analysis-store';
import { openPlace } from '../../stores/documents/selection-store';
import { runs } from '../../stores/runs/run-store';
import { useNavigation } from '../../stores/window/navigation-store';
import { updatePane } from '../../stores/window/pane-store';
import { DiagnosticItem } from '../../ui/components/DiagnosticList';
import { EmptyNote, Pane } from '../../ui/components/layout';
import { TabBar } from '../../ui/components/TabBar';
import { VirtualList } from '../../ui/components/VirtualList';
import { Messages } from '../../ui/results/Messages';
import { CommandIcon } from '../../views/CommandIcon';

const usePanel = create<{ readonly tab: 'problems' | 'messages' }>(() => ({ tab: 'problems' }));

export function showProblems(): void {
  usePanel.setState({ tab: 'problems' });
  useNavigation.setState({ screen: 'configurations', maximized: false });
  updatePane('panel', { collapsed: false });
}

function Problems({ diagnostics }: { readonly diagnostics: readonly Diagnostic[] }) {
  const errorsFirst = diagnostics.toSorted((a, b) => Number(isError(b)) - Number(isError(a)));
  if (diagnostics.length === 0) return <EmptyNote>No problems were found in this document.</EmptyNote>;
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

export const BottomPanel = memo(function BottomPanel({ documentId }: { readonly documentId: string }) {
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
});
