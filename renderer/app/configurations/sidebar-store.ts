import { create } from 'zustand';
import { togglePane, updatePane } from '../../stores/window/pane-store';
import { useIsNarrow } from '../../ui/components/narrow-window';

/** In a narrow window the sidebar leaves its room to the document, until the user asks for it. */
export const useSidebarGivesWay = create<boolean>(() => useIsNarrow.getState());

useIsNarrow.subscribe((isNarrow) => useSidebarGivesWay.setState(isNarrow, true));

export function toggleSidebar(): void {
  if (useSidebarGivesWay.getState()) updatePane('sidebar', { collapsed: false });
  else togglePane('sidebar');
  useSidebarGivesWay.setState(false, true);
}
