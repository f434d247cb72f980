import { expect, test } from 'vitest';
import { formatShortcut, isShortcut } from './shortcuts';

const press = (key, held = {}) => ({
  key,
  code: '',
  ctrlKey: false,
  metaKey: false,
  shiftKey: false,
  altKey: false,
  ...held,
});

test('a shortcut takes Command on macOS and Ctrl elsewhere', () => {
  const keys = [press('s', { metaKey: true }), press('s', { ctrlKey: true })];
  expect(keys.map((key) => isShortcut(key, 'CmdOrCtrl+S', true))).toEqual([true, false]);
  expect(keys.map((key) => isShortcut(key, 'CmdOrCtrl+S', false))).toEqual([false, true]);
  expect([true, false].map((isMac) => formatShortcut('CmdOrCtrl+Shift+P', isMac))).toEqual(['⌘⇧P', 'Ctrl+Shift+P']);
});

test('a further modifier makes another shortcut, so cancelling a run never starts one', () => {
  expect(isShortcut(press('F5', { shiftKey: true }), 'F5', false)).toBe(false);
});

test('the digit keys work on a French keyboard', () => {
  expect(isShortcut(press('&', { code: 'Digit1', ctrlKey: true }), 'CmdOrCtrl+1', false)).toBe(true);
});
