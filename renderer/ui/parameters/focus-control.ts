/** For a dialog that has just opened: puts the focus in its first `ValueControl`. */
export function focusControl(dialog: HTMLElement): void {
  dialog.querySelector<HTMLElement>('textarea, [role="switch"], [role="combobox"]')?.focus();
}
