import { create } from 'zustand';
import type { Scheme } from './tokens';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const currentScheme = (): Scheme => (prefersDark.matches ? 'dark' : 'light');

/** The colour scheme, for code that cannot use CSS variables. The theme setting also arrives as this media query. */
export const useScheme = create<Scheme>(currentScheme);

prefersDark.addEventListener('change', () => {
  useScheme.setState(currentScheme(), true);
});
