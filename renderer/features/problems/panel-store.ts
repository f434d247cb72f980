import { create } from 'zustand';
import { useNavigation } from '../../stores/window/navigation-store';
import { updatePane } from '../../stores/window/pane-store';

export const usePanel = create<{ readonly tab: 'problems' | 'messages' }>(() => ({ tab: 'problems' }));

export function showProblems(): void {
  usePanel.setState({ tab: 'problems' });
  useNavigation.setState({ screen: 'configurations', maximized: false });
  updatePane('panel', { collapsed: false });
}
