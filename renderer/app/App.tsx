import Box from '@mui/material/Box';
import CssBaseline from '@mui/material/CssBaseline';
import { ThemeProvider } from '@mui/material/styles';
import { TypePickerHost } from '../features/form/TypePickerHost';
import { CommandPalette } from '../features/palette/CommandPalette';
import { MissingValuesHost } from '../features/parameters/ActiveValuesButton';
import { ReviewDialog } from '../features/runs/ReviewDialog';
import { ConversionDialog } from '../features/workspace/ConversionDialog';
import { useNavigation } from '../stores/window/navigation-store';
import { ConfirmHost } from '../ui/components/Confirm';
import { ErrorBoundary } from '../ui/components/ErrorBoundary';
import { Pane } from '../ui/components/layout';
import { ToastHost } from '../ui/components/Toasts';
import { theme } from '../ui/theme/theme';
import { DropZone } from './DropZone';
import { Rail } from './Rail';
import { SCREENS } from './screens';
import { StatusBar } from './StatusBar';

function CurrentScreen() {
  const id = useNavigation(({ screen }) => screen);
  const { title, View } = SCREENS[id];
  return (
    <Pane as="main" aria-label={title}>
      <ErrorBoundary key={id}>
        <View />
      </ErrorBoundary>
    </Pane>
  );
}

export function App() {
  const paletteOpen = useNavigation(({ paletteOpen }) => paletteOpen);
  return (
    <ThemeProvider theme={theme} storageManager={null}>
      <CssBaseline enableColorScheme />
      <ErrorBoundary>
        <DropZone>
          <Box sx={{ display: 'flex', flex: 1, minHeight: 0 }}>
            <Rail />
            <CurrentScreen />
          </Box>
          <StatusBar />
        </DropZone>
        <ReviewDialog />
        <MissingValuesHost />
        <ConversionDialog />
        <TypePickerHost />
        {paletteOpen && <CommandPalette />}
      </ErrorBoundary>
      <ConfirmHost />
      <ToastHost />
    </ThemeProvider>
  );
}
