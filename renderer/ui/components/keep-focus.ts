// When the control that has the focus is removed, hidden or disabled, the browser leaves the focus nowhere.
// An element marked `data-landing` says where in a view it is to go then. One that is still empty is waited for.

const CONTROL = 'button, input, textarea, [tabindex]';

/** The last control that had the focus outside a dialog, and what was around it. The pointer ends the trail. */
let trail: readonly HTMLElement[] | undefined;
/** The focus is to move even though it is not lost. */
let isEntering = false;
let isScheduled = false;

const isInView = (element: Element): boolean => element.checkVisibility({ visibilityProperty: true });

const takesFocus = (element: HTMLElement): boolean =>
  element.matches(CONTROL) &&
  !element.matches('[tabindex="-1"], [role="separator"], [aria-hidden="true"], :disabled') &&
  isInView(element);

const firstControlIn = (part: HTMLElement): HTMLElement | undefined =>
  takesFocus(part) ? part : [...part.querySelectorAll<HTMLElement>(CONTROL)].find(takesFocus);

/** Looks ever further around the place where the focus was, but not beyond the screen. */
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

function settle(): void {
  isScheduled = false;
  const focused = document.activeElement ?? document.body;
  const isLost = focused === document.body || focused.matches(':disabled, [inert] *');
  if (!trail || !(isLost || isEntering) || document.querySelector('.MuiModal-root')) return;
  const control = nearestControl(trail);
  if (control) isEntering = false;
  control?.focus({ preventScroll: true });
}

function schedule(): void {
  if (isScheduled || !trail) return;
  isScheduled = true;
  requestAnimationFrame(settle);
}

function noteFocus(event: Event): void {
  if (event.target === document.body || document.activeElement?.closest('.MuiModal-root')) return;
  trail = event.composedPath().filter((target) => target instanceof HTMLElement);
  isEntering = false;
}

/** Moves the keyboard into the screen in front, as soon as that is drawn. */
export function focusScreen(): void {
  trail = [];
  isEntering = true;
  schedule();
}

/** From now on, someone who works by keyboard always has the focus somewhere. */
export function keepFocus(): void {
  const onPointer = (): void => {
    trail = undefined;
    isEntering = false;
  };
  window.addEventListener('focusin', (event) => trail && noteFocus(event), { capture: true });
  window.addEventListener('keydown', noteFocus, { capture: true });
  for (const type of ['pointerdown', 'wheel']) window.addEventListener(type, onPointer, { capture: true });
  new MutationObserver(schedule).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ['disabled', 'inert'],
  });
}
