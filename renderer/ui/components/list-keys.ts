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

/** Where a key moves the current row of a list, if it is a key that moves it. */
export function indexAfterKey(key: string, index: number, count: number): number | undefined {
  const step = STEPS[key];
  return step === undefined || count === 0 ? undefined : Math.max(0, Math.min(count - 1, index + step));
}

/** For a pane that has a search box above a list: the down key leads from the one to the other. */
export function downToList({ key, target, currentTarget }: KeyboardEvent<HTMLElement>): void {
  if (key !== 'ArrowDown' || !(target instanceof Element) || target.role !== 'searchbox') return;
  currentTarget.querySelector<HTMLElement>('[role="listbox"], [role="tree"]')?.focus();
}
