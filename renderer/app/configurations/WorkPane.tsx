import RestoreIcon from '@mui/icons-material/CloseFullscreen';
import MaximizeIcon from '@mui/icons-material/OpenInFull';
import { useEffect, useRef } from 'react';
import { useResolvers } from '../../features/resolved/resolved-store';
import type { OpenDocument } from '../../stores/documents/document-store';
import { showWorkTab, useNavigation } from '../../stores/window/navigation-store';
import { ErrorBoundary } from '../../ui/components/ErrorBoundary';
import { Pane } from '../../ui/components/layout';
import { TabBar } from '../../ui/components/TabBar';
import { CommandIcon } from '../../views/CommandIcon';
import { WORK_TABS } from './work-tabs';

export function WorkPane({ document }: { readonly document: OpenDocument }) {
  const { workTab, workPaneWantsFocus, maximized } = useNavigation();
  const pane = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const tab = pane.current?.querySelector<HTMLElement>('[role="tab"][aria-selected="true"]');
    // A run switches to the Results tab. If the tab bar has the focus, move the focus along.
    if (workPaneWantsFocus || tab?.parentElement?.contains(window.document.activeElement)) tab?.focus();
    if (workPaneWantsFocus) useNavigation.setState({ workPaneWantsFocus: false });
  }, [workPaneWantsFocus, workTab]);
  const hasResolvers = useResolvers().length > 0;
  const tabs = WORK_TABS.filter(({ id }) => id !== 'resolved' || hasResolvers);
  const { id: current, title, View } = tabs.find(({ id }) => id === workTab) ?? WORK_TABS[0];
  const Icon = maximized ? RestoreIcon : MaximizeIcon;
  return (
    <Pane ref={pane}>
      <TabBar label="Views" tabs={tabs} current={current} onChange={showWorkTab}>
        <CommandIcon command="toggleMaximized" label={maximized ? 'Restore the panes' : 'Take the whole window'}>
          <Icon sx={{ fontSize: 14 }} />
        </CommandIcon>
      </TabBar>
      <Pane role="tabpanel" aria-label={title}>
        <ErrorBoundary key={`${current} ${document.id}`}>
          <View document={document} />
        </ErrorBoundary>
      </Pane>
    </Pane>
  );
}
