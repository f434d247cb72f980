import { dialog, type BrowserWindow, type MessageBoxOptions } from 'electron';
import type { Page } from './page';

interface CloseGuard {
  readonly window: BrowserWindow;
  readonly page: Page;
  readonly isChangingMachine: () => boolean;
  /** Runs after the user has confirmed, and before the window is destroyed. */
  readonly shutdown: () => Promise<unknown>;
}

const MAX_NAMES = 8;

/** Escape chooses the last button. */
async function showQuestion<const Choice extends string>(
  window: BrowserWindow,
  question: Pick<MessageBoxOptions, 'message' | 'detail' | 'defaultId'> & { buttons: Choice[] },
): Promise<Choice | undefined> {
  const { buttons } = question;
  const options = { type: 'warning', defaultId: 0, cancelId: buttons.length - 1, noLink: true, ...question } as const;
  return buttons[(await dialog.showMessageBox(window, options)).response];
}

async function confirmLosingEdits({ window, page }: CloseGuard): Promise<boolean> {
  const names = page.unsaved;
  if (names.length === 0) return true;
  const list = names.length > 1 ? [...names.slice(0, MAX_NAMES), ...(names.length > MAX_NAMES ? ['…'] : []), ''] : [];
  const choice = await showQuestion(window, {
    message: `Save the changes to ${names.length > 1 ? `${names.length} configurations` : names.join()}?`,
    detail: [...list, 'They are lost if you close without saving.'].join('\n'),
    buttons: ['Save', "Don't save", 'Cancel'],
  });
  if (choice === 'Save') page.sendEvent('saveAndClose', undefined);
  return choice === "Don't save";
}

async function confirmStoppingApply({ window, isChangingMachine }: CloseGuard): Promise<boolean> {
  if (!isChangingMachine()) return true;
  const choice = await showQuestion(window, {
    message: 'A configuration is being applied.',
    detail: 'Quitting stops it part of the way. What has been changed so far stays changed.',
    buttons: ['Stop and quit', 'Keep applying'],
    defaultId: 1,
  });
  return choice === 'Stop and quit';
}

/** Asks before the window closes with unsaved edits or a running apply. Quitting the app triggers this too. */
export function guardClosing(guard: CloseGuard): void {
  let isDeciding = false;
  const decide = async (): Promise<void> => {
    if (!(await confirmLosingEdits(guard)) || !(await confirmStoppingApply(guard))) return;
    await guard.shutdown();
    guard.window.destroy();
  };
  guard.window.on('close', (event) => {
    event.preventDefault();
    if (isDeciding) return;
    isDeciding = true;
    void decide().finally(() => (isDeciding = false));
  });
}
