import { dialog, type BrowserWindow, type MessageBoxOptions } from 'electron';
import type { Page } from './page';

interface Closing {
  readonly window: BrowserWindow;
  readonly page: Page;
  readonly isChangingMachine: () => boolean;
  /** What must be done once it is certain that the window closes. */
  readonly windUp: () => Promise<unknown>;
}

const MOST_NAMES = 8;

/** The last choice is what Escape gives. */
async function ask<const Choice extends string>(
  window: BrowserWindow,
  question: Pick<MessageBoxOptions, 'message' | 'detail' | 'defaultId'> & { buttons: Choice[] },
): Promise<Choice | undefined> {
  const { buttons } = question;
  const options = { type: 'warning', defaultId: 0, cancelId: buttons.length - 1, noLink: true, ...question } as const;
  return buttons[(await dialog.showMessageBox(window, options)).response];
}

async function mayLoseEdits({ window, page }: Closing): Promise<boolean> {
  const names = page.unsaved;
  if (names.length === 0) return true;
  const list = names.length > 1 ? [...names.slice(0, MOST_NAMES), ...(names.length > MOST_NAMES ? ['…'] : []), ''] : [];
  const choice = await ask(window, {
    message: `Save the changes to ${names.length > 1 ? `${names.length} configurations` : names.join()}?`,
    detail: [...list, 'They are lost if you close without saving.'].join('\n'),
    buttons: ['Save', "Don't save", 'Cancel'],
  });
  if (choice === 'Save') page.announce('saveAndClose', undefined);
  return choice === "Don't save";
}

async function mayStopChanges({ window, isChangingMachine }: Closing): Promise<boolean> {
  if (!isChangingMachine()) return true;
  const choice = await ask(window, {
    message: 'A configuration is being applied.',
    detail: 'Quitting stops it part of the way. What has been changed so far stays changed.',
    buttons: ['Stop and quit', 'Keep applying'],
    defaultId: 1,
  });
  return choice === 'Stop and quit';
}

/** Every way of closing or quitting comes through here. */
export function guardClosing(closing: Closing): void {
  let isDeciding = false;
  const decide = async (): Promise<void> => {
    if (!(await mayLoseEdits(closing)) || !(await mayStopChanges(closing))) return;
    await closing.windUp();
    closing.window.destroy();
  };
  closing.window.on('close', (event) => {
    event.preventDefault();
    if (isDeciding) return;
    isDeciding = true;
    void decide().finally(() => (isDeciding = false));
  });
}
