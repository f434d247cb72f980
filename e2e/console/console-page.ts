import type { Page } from '@playwright/test';
import { formatYaml } from '#shared/text/format-yaml';
import { toValue } from '#shared/value/plain';
import type { ConsoleApp } from '../support/console-app';
import { expect } from '../support/test';

export const SCHEMA = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

export const documentWith = (resources: object[], rest: object = {}) =>
  formatYaml(toValue({ $schema: SCHEMA, resources, ...rest }));

/** The Configurations screen, as a user sees and works it. */
export class ConsolePage {
  readonly page: Page;

  constructor(protected readonly app: ConsoleApp) {
    this.page = app.page;
  }

  get editor() {
    return this.page.locator('.monaco-editor .view-lines');
  }

  get workPane() {
    return this.page.getByRole('tabpanel', { name: /^(Results|Graph)$/ });
  }

  get summary() {
    return this.page.getByRole('status', { name: 'Summary' }).getByRole('heading');
  }

  get problems() {
    return this.page.getByRole('tabpanel', { name: 'Problems' });
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name: string) {
    return this.page
      .getByRole('navigation', { name: 'Open documents' })
      .getByRole('button', { name: new RegExp(`^${name}`) });
  }

  result(name: string) {
    return this.page.getByRole('group', { name: 'Results' }).getByRole('group', { name, exact: true });
  }

  outlineItem(name: string) {
    return this.page.getByRole('treeitem').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  graphNode(name: string) {
    return this.workPane.getByRole('group', { name, exact: true });
  }

  async show(view: 'Results' | 'Graph') {
    await this.page.getByRole('tab', { name: view }).click();
  }

  async openExample(name: string) {
    await this.page.getByRole('region', { name: 'Try an example' }).getByRole('button', { name }).click();
    await expect(this.editor).toBeVisible();
  }

  /** Writes a file in the app's home, and opens it through the dialog. */
  async open(name: string, content: string | Uint8Array) {
    await this.app.answerOpenDialog(await this.app.home.write(name, content));
    await expect(this.page.getByRole('main')).toBeVisible();
    await this.page.keyboard.press('ControlOrMeta+O');
    await expect(this.tab(name)).toHaveAttribute('aria-current', 'page');
    await expect(this.editor).toBeVisible();
  }

  async close(name: string) {
    await this.button(`Close ${name}`).click();
  }

  async typeAtEnd(text: string) {
    await this.editor.click();
    await this.page.keyboard.press('ControlOrMeta+End');
    await this.page.keyboard.type(text);
  }

  /** Presses a button that starts a run, and waits for the run to end. */
  async run(name: 'Test' | 'Preview') {
    // Observe the button, as polling could miss the short time for which a quick run disables it.
    const run = await this.button(name).evaluateHandle((button) => {
      const run = { hasStarted: false };
      new MutationObserver(() => (run.hasStarted ||= button.ariaDisabled === 'true')).observe(button, {
        attributes: true,
      });
      return run;
    });
    await this.button(name).click();
    await expect.poll(() => run.jsonValue()).toEqual({ hasStarted: true });
    await expect(this.button(name)).toBeEnabled();
  }

  async review() {
    await this.button('Apply…').click();
    await expect(this.dialog.getByRole('button', { name: /^Apply / })).toBeEnabled();
  }

  async confirm() {
    await this.dialog.getByRole('button', { name: /^Apply / }).click();
    await expect(this.button('Test')).toBeEnabled();
  }
}
