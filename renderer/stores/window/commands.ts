import { COMMAND_IDS, COMMANDS, type CommandId } from '#shared/commands';
import { runInBackground } from '../../ui/components/Toasts';
import { useSession } from './session-store';
import { formatShortcut, isShortcut } from './shortcuts';

export interface Action {
  readonly run: () => unknown;
  readonly isEnabled?: () => boolean;
}

let actions: Record<CommandId, Action> | undefined;

/** The app calls this at start-up, so that a view can run a command without importing the feature behind it. */
export function registerActions(all: Record<CommandId, Action>): void {
  actions = all;
}

function actionFor(id: CommandId): Action {
  if (!actions) throw new Error(`The command '${id}' was used before the actions were registered.`);
  return actions[id];
}

const isMac = (): boolean => useSession.getState().machine.platform === 'macos';

export const isEnabled = (id: CommandId): boolean => actionFor(id).isEnabled?.() ?? true;

export function runCommand(id: CommandId): void {
  if (isEnabled(id)) runInBackground(`${COMMANDS[id].title.replace('…', '')} did not work`, actionFor(id).run);
}

/** For the menu and shortcuts, which unlike buttons can be triggered while a modal dialog is open. */
export function runUnlessDialogOpen(id: CommandId): void {
  // Match only MUI's dialogs. Monaco's find box and tooltips also have this role, even when hidden.
  if (!document.querySelector('.MuiModal-root [role="dialog"]')) runCommand(id);
}

export function shortcutOf(id: CommandId): string | undefined {
  const { shortcut } = COMMANDS[id];
  return shortcut && formatShortcut(shortcut, isMac());
}

/** A tooltip: the text, and the command's shortcut if it has one. */
export function withShortcut(text: string, id: CommandId): string {
  const shortcut = shortcutOf(id);
  return shortcut === undefined ? text : `${text} (${shortcut})`;
}

export function handleShortcut(event: KeyboardEvent): void {
  const id = COMMAND_IDS.find((candidate) => {
    const { shortcut } = COMMANDS[candidate];
    return shortcut !== undefined && isShortcut(event, shortcut, isMac());
  });
  if (id === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  runUnlessDialogOpen(id);
}
