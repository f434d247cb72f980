import { COMMAND_IDS, COMMANDS, type CommandId } from '#shared/commands';
import { attempt } from '../components/Toasts';
import { ACTIONS } from './actions';
import { useSession } from './session-store';
import { formatShortcut, isShortcut } from './shortcuts';

const isMac = (): boolean => useSession.getState().machine.platform === 'macos';

export const isEnabled = (id: CommandId): boolean => ACTIONS[id].isEnabled?.() ?? true;

export function runCommand(id: CommandId): void {
  if (isEnabled(id)) attempt(`${COMMANDS[id].title.replace('…', '')} did not work`, ACTIONS[id].run);
}

/** For the menu and the keyboard, which unlike a button can be reached while a dialog waits for its answer. */
export function runUnlessAsking(id: CommandId): void {
  // Monaco gives the role to its find box and its tips too, and leaves them in the page when they are hidden.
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
  runUnlessAsking(id);
}
