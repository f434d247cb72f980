import Box from '@mui/material/Box';
import { useSession } from '../../stores/window/session-store';
import { ScreenHeader } from '../../ui/components/Headers';
import { Pane, Scroll } from '../../ui/components/layout';
import { AppearanceSection } from './AppearanceSection';
import { ExtensionsSection } from './ExtensionsSection';
import { HistorySection } from './HistorySection';
import { PowerShellSection } from './PowerShellSection';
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
          <PowerShellSection />
          <HistorySection />
          <SearchFoldersSection />
          <SecretsSection />
          <ExtensionsSection />
        </Box>
      </Scroll>
    </Pane>
  );
}
