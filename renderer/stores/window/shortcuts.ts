/** What matters of a key event. */
type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

const MAC_SYMBOLS: Partial<Record<string, string>> = { Cmd: '⌘', Ctrl: '⌃', Shift: '⇧', Alt: '⌥' };

const partsOf = (shortcut: string, isMac: boolean): string[] =>
  shortcut.replace('CmdOrCtrl', isMac ? 'Cmd' : 'Ctrl').split('+');

/** A shortcut in Electron's notation, as the system would print it. */
export function formatShortcut(shortcut: string, isMac: boolean): string {
  const parts = partsOf(shortcut, isMac);
  return isMac ? parts.map((part) => MAC_SYMBOLS[part] ?? part).join('') : parts.join('+');
}

export function isShortcut(press: KeyPress, shortcut: string, isMac: boolean): boolean {
  const parts = partsOf(shortcut, isMac);
  const key = parts.at(-1) ?? '';
  const held = { Cmd: press.metaKey, Ctrl: press.ctrlKey, Shift: press.shiftKey, Alt: press.altKey };
  // On some layouts, such as the French one, the digit keys give other characters.
  const isKey = press.key.toLowerCase() === key.toLowerCase() || press.code === `Digit${key}`;
  return isKey && Object.entries(held).every(([modifier, isHeld]) => isHeld === parts.includes(modifier));
}
