import type { KeyboardEvent } from 'react';

const PAGE = 10;
const STEPS: Partial<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE,
  PageUp: -PAGE,
  End: Infinity,
  Home: -Infinity,
};

/** The row index after a navigation key, or undefined for any other key. */
export function indexAfterKey(key: string, index: number, count: number): number | undefined {
  const step = STEPS[key];
  return step === undefined || count === 0 ? undefined : Math.max(0, Math.min(count - 1, index + step));
}

/** A key handler that moves the focus from a pane's search box to its list on the down arrow. */
export function downToList({ key, target, currentTarget }: KeyboardEvent<HTMLElement>): void {
  if (key !== 'ArrowDown' || !(target instanceof Element) || target.role !== 'searchbox') return;
  currentTarget.querySelector<HTMLElement>('[role="listbox"], [role="tree"]')?.focus();
}
