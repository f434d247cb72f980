import RestoreIcon from '@mui/icons-material/CloseFullscreen';
import MaximizeIcon from '@mui/icons-material/OpenInFull';
import { ErrorBoundary } from '../components/ErrorBoundary';
import { Pane } from '../components/layout';
import { TabBar } from '../components/TabBar';
import type { OpenDocument } from '../documents/document-store';
import { CommandIcon } from '../shell/CommandIcon';
import { showWorkTab, useNavigation } from '../shell/navigation-store';
import { WORK_TABS } from './work-tabs';

export function WorkPane({ document }: { readonly document: OpenDocument }) {
  const { workTab, maximized } = useNavigation();
  const { title, View } = WORK_TABS.find(({ id }) => id === workTab) ?? WORK_TABS[0];
  const Icon = maximized ? RestoreIcon : MaximizeIcon;
  return (
    <Pane>
      <TabBar label="Views" tabs={WORK_TABS} current={workTab} onChange={showWorkTab}>
        <CommandIcon command="toggleMaximized" label={maximized ? 'Restore the panes' : 'Take the whole window'}>
          <Icon sx={{ fontSize: 14 }} />
        </CommandIcon>
      </TabBar>
      <Pane role="tabpanel" aria-label={title}>
        <ErrorBoundary key={`${workTab} ${document.id}`}>
          <View document={document} />
        </ErrorBoundary>
      </Pane>
    </Pane>
  );
}
