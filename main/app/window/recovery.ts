import { app, dialog, type BrowserWindow } from 'electron';
import { errorDiagnostic } from '#shared/problem/failure';
import type { Page } from './page';

const CRASH_LOOP = { crashes: 3, milliseconds: 30_000 };

/** Loads the page again after its process has died, and tells the user what was lost. */
export function recoverFromCrashes(window: BrowserWindow, page: Page, isChangingMachine: () => boolean): void {
  let crashTimes: number[] = [];
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const consequences = [
      isChangingMachine() && 'The apply was stopped: test to see how far it got.',
      page.unsaved.length > 0 && `The last moments of typing in ${page.unsaved.join(', ')} may be lost.`,
    ].filter(Boolean);
    page.reset();

    crashTimes = [...crashTimes.filter((time) => Date.now() - time < CRASH_LOOP.milliseconds), Date.now()];
    if (crashTimes.length >= CRASH_LOOP.crashes) {
      dialog.showErrorBox('DSC Console must close', `Its window keeps stopping (${reason}). ${consequences.join(' ')}`);
      app.quit();
      return;
    }
    const message = `The window stopped unexpectedly (${reason}) and was loaded again.`;
    page.sendEvent('notice', errorDiagnostic('window-crash', message, { hint: consequences.join(' ') || undefined }));
    // Electron itself can crash if the page is loaded from inside this event.
    setImmediate(() => window.webContents.reload());
  });
}
