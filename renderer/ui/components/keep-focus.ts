// When the focused control is removed, hidden or disabled, the browser drops the focus. This module restores it. An
// element with `data-landing` marks the preferred target in a view. If it has no control yet, we wait for one.

const CONTROL = 'button, input, textarea, [tabindex]';

/** The last focused control outside a dialog, and its ancestors. Cleared when the user uses the pointer. */
let focusPath: readonly HTMLElement[] | undefined;
/** Moves the focus even though it has not been lost. */
let mustMoveFocus = false;
let isScheduled = false;

const isInView = (element: Element): boolean => element.checkVisibility({ visibilityProperty: true });

const takesFocus = (element: HTMLElement): boolean =>
  element.matches(CONTROL) &&
  !element.matches('[tabindex="-1"], [role="separator"], [aria-hidden="true"], :disabled') &&
  isInView(element);

const firstControlIn = (part: HTMLElement): HTMLElement | undefined =>
  takesFocus(part) ? part : [...part.querySelectorAll<HTMLElement>(CONTROL)].find(takesFocus);

/** Searches outwards through the ancestors of the lost control, up to the current screen. */
function nearestControl(around: readonly HTMLElement[]): HTMLElement | undefined {
  const screen = document.querySelector('main');
  if (!screen) return undefined;
  for (const part of [...around.filter((part) => part.isConnected && !part.contains(screen)), screen]) {
    const landings = [...part.querySelectorAll<HTMLElement>('[data-landing]')].filter(isInView);
    if (landings.length > 0) return landings.map(firstControlIn).find(Boolean);
    const control = firstControlIn(part);
    if (control) return control;
  }
  return undefined;
}

function restoreFocus(): void {
  isScheduled = false;
  const focused = document.activeElement ?? document.body;
  const isLost = focused === document.body || focused.matches(':disabled, [inert] *');
  if (!focusPath || !(isLost || mustMoveFocus) || document.querySelector('.MuiModal-root')) return;
  const control = nearestControl(focusPath);
  if (control) mustMoveFocus = false;
  control?.focus({ preventScroll: true });
}

function schedule(): void {
  if (isScheduled || !focusPath) return;
  isScheduled = true;
  requestAnimationFrame(restoreFocus);
}

function recordFocus(event: Event): void {
  if (event.target === document.body || document.activeElement?.closest('.MuiModal-root')) return;
  focusPath = event.composedPath().filter((target) => target instanceof HTMLElement);
  mustMoveFocus = false;
}

/** Moves the keyboard focus into the current screen once it has rendered. */
export function focusScreen(): void {
  focusPath = [];
  mustMoveFocus = true;
  schedule();
}

/** Starts restoring the focus whenever a keyboard user would lose it. */
export function keepFocus(): void {
  const onPointer = (): void => {
    focusPath = undefined;
    mustMoveFocus = false;
  };
  window.addEventListener('focusin', (event) => focusPath && recordFocus(event), { capture: true });
  window.addEventListener('keydown', recordFocus, { capture: true });
  for (const type of ['pointerdown', 'wheel']) window.addEventListener(type, onPointer, { capture: true });
  new MutationObserver(schedule).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ['disabled', 'inert'],
  });
}
