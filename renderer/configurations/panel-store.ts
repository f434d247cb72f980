import { create } from 'zustand';
import { updatePane } from '../components/pane-store';
import { useNavigation } from '../shell/navigation-store';

export const usePanel = create<{ readonly tab: 'problems' | 'messages' }>(() => ({ tab: 'problems' }));

export function showProblems(): void {
  usePanel.setState({ tab: 'problems' });
  useNavigation.setState({ screen: 'configurations', maximized: false });
  updatePane('panel', { collapsed: false });
}
