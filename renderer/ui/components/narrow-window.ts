import { create } from 'zustand';

const narrow = matchMedia('(width < 860px)');

/** Whether the window, at its zoom, has no room for three panes side by side. */
export const useIsNarrow = create<boolean>(() => narrow.matches);

narrow.addEventListener('change', () => useIsNarrow.setState(narrow.matches, true));
