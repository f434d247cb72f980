import { create } from 'zustand';
import { useIsNarrow } from '../components/narrow-window';
import { togglePane, updatePane } from '../components/pane-store';

/** In a narrow window the sidebar leaves its room to the document, until the user asks for it. */
export const useSidebarGivesWay = create<boolean>(() => useIsNarrow.getState());

useIsNarrow.subscribe((isNarrow) => useSidebarGivesWay.setState(isNarrow, true));

export function toggleSidebar(): void {
  if (useSidebarGivesWay.getState()) updatePane('sidebar', { collapsed: false });
  else togglePane('sidebar');
  useSidebarGivesWay.setState(false, true);
}
