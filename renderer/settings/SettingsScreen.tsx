import Box from '@mui/material/Box';
import { ScreenHeader } from '../components/Headers';
import { Pane, Scroll } from '../components/layout';
import { useSession } from '../shell/session-store';
import { AppearanceSection } from './AppearanceSection';
import { ExtensionsSection } from './ExtensionsSection';
import { HistorySection } from './HistorySection';
import { RunsSection } from './RunsSection';
import { SearchFoldersSection } from './SearchFoldersSection';
import { SecretsSection } from './SecretsSection';

export function SettingsScreen() {
  const version = useSession((session) => session.version);
  return (
    <Pane>
      <ScreenHeader title="Settings" detail={`DSC Console ${version}`} />
      <Scroll>
        <Box sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 4, maxWidth: 760, mx: 'auto', p: 3 }}>
          <AppearanceSection />
          <RunsSection />
          <HistorySection />
          <SearchFoldersSection />
          <SecretsSection />
          <ExtensionsSection />
        </Box>
      </Scroll>
    </Pane>
  );
}
