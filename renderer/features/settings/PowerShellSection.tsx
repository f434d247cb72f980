import { ADAPTER_CHOICES, POWERSHELL, type AdapterChoice } from '#shared/manifest/powershell';
import Box from '@mui/material/Box';
import ToggleButton from '@mui/material/ToggleButton';
import ToggleButtonGroup from '@mui/material/ToggleButtonGroup';
import { loadCatalog, useCatalog } from '../../stores/catalog/catalog-store';
import { api } from '../../stores/ipc';
import { useSession } from '../../stores/window/session-store';
import { Detail } from '../../ui/components/layout';
import { runInBackground } from '../../ui/components/Toasts';
import { Section, SettingRow } from './Section';

const TITLES: Record<AdapterChoice, string> = { builtIn: 'Built in', microsoft: 'Microsoft’s' };

function choose(powerShellAdapter: AdapterChoice | null): void {
  if (!powerShellAdapter) return;
  runInBackground('The choice could not be remembered', async () => {
    await api.setPreferences({ powerShellAdapter });
    await loadCatalog({ refresh: true });
  });
}

export function PowerShellSection() {
  const usesOurs = useCatalog(({ listing }) =>
    listing?.types.every(({ entry }) => entry.type !== POWERSHELL.adapter || entry.implementation === 'built-in'),
  );
  const chosen =
    useSession(({ preferences }) => preferences.powerShellAdapter) ?? (usesOurs === false ? 'microsoft' : 'builtIn');
  return (
    <Section
      title="PowerShell"
      description="The built-in adapter is faster and knows each resource’s properties. Microsoft’s comes with its DSC."
    >
      <SettingRow>
        <Box sx={{ flex: 1 }}>
          <div>Adapter</div>
          {chosen === 'microsoft' && usesOurs && (
            <Detail>Microsoft’s was not found, so the built-in one is used.</Detail>
          )}
        </Box>
        <ToggleButtonGroup
          exclusive
          aria-label="PowerShell adapter"
          value={chosen}
          onChange={(_, choice: AdapterChoice | null) => choose(choice)}
        >
          {ADAPTER_CHOICES.map((choice) => (
            <ToggleButton key={choice} value={choice}>
              {TITLES[choice]}
            </ToggleButton>
          ))}
        </ToggleButtonGroup>
      </SettingRow>
    </Section>
  );
}
