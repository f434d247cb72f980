import { THEMES, type Preferences } from '#shared/ipc/preferences';
import ToggleButton from '@mui/material/ToggleButton';
import ToggleButtonGroup from '@mui/material/ToggleButtonGroup';
import { api } from '../../stores/ipc';
import { useSession } from '../../stores/window/session-store';
import { Spacer } from '../../ui/components/layout';
import { runInBackground } from '../../ui/components/Toasts';
import { Section, SettingRow } from './Section';

type Theme = Preferences['theme'];

const TITLES: Record<Theme, string> = { system: 'Like the system', light: 'Light', dark: 'Dark' };

function chooseTheme(theme: Theme | null): void {
  if (theme) runInBackground('The theme could not be remembered', () => api.setPreferences({ theme }));
}

export function AppearanceSection() {
  const current = useSession(({ preferences }) => preferences.theme);
  return (
    <Section title="Appearance">
      <SettingRow>
        Theme
        <Spacer />
        <ToggleButtonGroup
          exclusive
          aria-label="Theme"
          value={current}
          onChange={(_, theme: Theme | null) => chooseTheme(theme)}
        >
          {THEMES.map((theme) => (
            <ToggleButton key={theme} value={theme}>
              {TITLES[theme]}
            </ToggleButton>
          ))}
        </ToggleButtonGroup>
      </SettingRow>
    </Section>
  );
}
