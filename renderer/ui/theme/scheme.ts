import { create } from 'zustand';
import type { Scheme } from './tokens';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const currentScheme = (): Scheme => (prefersDark.matches ? 'dark' : 'light');

/** For what cannot use CSS variables. The theme setting reaches the page as the system's preference does. */
export const useScheme = create<Scheme>(currentScheme);

prefersDark.addEventListener('change', () => {
  useScheme.setState(currentScheme(), true);
});
