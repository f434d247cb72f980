import { ConsolePage } from './console-page';
import { expect } from '../support/test';

/** The editor, worked from the keyboard. */
export class EditorPage extends ConsolePage {
  get suggestions() {
    return this.page.locator('.suggest-widget.visible .monaco-list-row');
  }

  get hover() {
    return this.page.locator('.monaco-hover:not(.hidden)').filter({ visible: true });
  }

  get signature() {
    return this.page.locator('.parameter-hints-widget.visible');
  }

  /** A run of characters that has one colour. */
  token(text: string) {
    return this.editor.getByText(text).first();
  }

  type(text: string) {
    return this.page.keyboard.type(text);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Waits until the focused suggestion has this label, and accepts it. */
  async accept(label: string) {
    await expect(this.suggestions.and(this.page.locator('.focused')).locator('.label-name')).toHaveText(label);
    await this.press('Tab');
  }

  /** Puts the cursor after the first occurrence of the text. */
  async goTo(text: string) {
    await this.editor.click({ position: { x: 1, y: 10 } });
    await this.press('ControlOrMeta+Home', 'ControlOrMeta+F');
    await this.page.getByRole('textbox', { name: 'Find', exact: true }).fill(text);
    await expect(this.page.locator('.find-widget .matchesCount')).toHaveText(/^1 of/);
    await this.press('Escape', 'ArrowRight');
  }

  /** Saves, and gives the text of the file. */
  async saved(name: string) {
    await this.press('ControlOrMeta+S');
    await expect(this.tab(name)).toHaveAccessibleName(name);
    return this.app.home.read(name);
  }
}
