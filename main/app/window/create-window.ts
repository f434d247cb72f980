import { BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import type { Preferences } from '#shared/ipc/preferences';
import { INSTALLATION } from '../installation';

type Placement = NonNullable<Preferences['window']>;

const FIRST_SIZE = { width: 1360, height: 860 };

/** The saved bounds if they are still on a connected screen, and otherwise the default size. */
function boundsFor(placement: Placement | undefined): Partial<Rectangle> {
  const isVisibleIn = ({ x, y, width, height }: Rectangle, left: Rectangle): boolean =>
    left.x + left.width > x + 100 && left.x < x + width - 100 && left.y >= y - 20 && left.y < y + height - 100;
  if (placement && screen.getAllDisplays().some(({ workArea }) => isVisibleIn(workArea, placement))) {
    const { maximized, ...bounds } = placement;
    return bounds;
  }
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  return { width: Math.min(FIRST_SIZE.width, width), height: Math.min(FIRST_SIZE.height, height) };
}

export const placementOf = (window: BrowserWindow): Placement => ({
  ...window.getNormalBounds(),
  maximized: window.isMaximized(),
});

export function createWindow(placement: Placement | undefined): BrowserWindow {
  const window = new BrowserWindow({
    ...boundsFor(placement),
    minWidth: 720,
    minHeight: 480,
    title: 'DSC Console',
    icon: INSTALLATION.icon,
    // The page's own surface colour, so that nothing flashes before it is drawn.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15171c' : '#ffffff',
    webPreferences: {
      preload: INSTALLATION.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (placement?.maximized) window.maximize();
  return window;
}
