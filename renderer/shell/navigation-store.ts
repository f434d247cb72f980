import { create } from 'zustand';
import type { WorkTabId } from '../configurations/work-tabs';
import type { ScreenId } from './screens';

interface Navigation {
  readonly screen: ScreenId;
  readonly workTab: WorkTabId;
  /** The work pane takes the whole window. */
  readonly maximized: boolean;
  readonly paletteOpen: boolean;
}

export const useNavigation = create<Navigation>(() => ({
  screen: 'configurations',
  workTab: 'results',
  maximized: false,
  paletteOpen: false,
}));

export function showScreen(screen: ScreenId): void {
  useNavigation.setState({ screen });
}

export function showWorkTab(workTab: WorkTabId): void {
  useNavigation.setState({ screen: 'configurations', workTab });
}

export function toggleMaximized(): void {
  useNavigation.setState(({ maximized }) => ({ screen: 'configurations', maximized: !maximized }));
}
