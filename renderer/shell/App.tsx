import Box from '@mui/material/Box';
import CssBaseline from '@mui/material/CssBaseline';
import { ThemeProvider } from '@mui/material/styles';
import { ConfirmHost } from '../components/Confirm';
import { ErrorBoundary } from '../components/ErrorBoundary';
import { Pane } from '../components/layout';
import { ToastHost } from '../components/Toasts';
import { TypePickerHost } from '../form/TypePickerHost';
import { CommandPalette } from '../palette/CommandPalette';
import { MissingValuesHost } from '../parameters/ValuesInForce';
import { ReviewDialog } from '../runs/ReviewDialog';
import { theme } from '../theme/theme';
import { ConversionDialog } from '../workspace/ConversionDialog';
import { DropZone } from './DropZone';
import { useNavigation } from './navigation-store';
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
