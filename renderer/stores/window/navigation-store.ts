import { create } from 'zustand';
import { focusScreen } from '../../ui/components/keep-focus';

export type ScreenId = 'configurations' | 'resources' | 'export' | 'history' | 'scopes' | 'fleet' | 'settings';

/** The views of a document that are shown beside its text. */
export type WorkTabId = 'form' | 'results' | 'graph' | 'watch' | 'resolved' | 'parameters';

interface Navigation {
  readonly screen: ScreenId;
  readonly workTab: WorkTabId;
  /** Asks the work pane to take the keyboard focus once it has rendered. */
  readonly workPaneWantsFocus: boolean;
  /** The work pane takes the whole window. */
  readonly maximized: boolean;
  readonly paletteOpen: boolean;
}

export const useNavigation = create<Navigation>(() => ({
  screen: 'configurations',
  workTab: 'results',
  workPaneWantsFocus: false,
  maximized: false,
  paletteOpen: false,
}));

export function showScreen(screen: ScreenId): void {
  useNavigation.setState({ screen });
}

/** Shows a screen and moves the keyboard focus into it. */
export function enterScreen(screen: ScreenId): void {
  showScreen(screen);
  focusScreen();
}

export function showWorkTab(workTab: WorkTabId): void {
  useNavigation.setState({ screen: 'configurations', workTab });
}

/** Shows a tab and moves the keyboard focus to it, which the Tab key cannot do from the editor. */
export function enterWorkTab(workTab: WorkTabId): void {
  useNavigation.setState({ screen: 'configurations', workTab, workPaneWantsFocus: true });
}

export function toggleMaximized(): void {
  useNavigation.setState(({ maximized }) => ({ screen: 'configurations', maximized: !maximized }));
}
