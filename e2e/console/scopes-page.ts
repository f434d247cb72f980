import { expect } from '../support/test';
import { ConsolePage } from './console-page';

/** The Parameters form and the Scopes screen, as a user works them. */
export class ScopesPage extends ConsolePage {
  get changingNodes() {
    return this.dialog.getByRole('group', { name: 'Nodes that change' });
  }

  parameter(name: string) {
    return this.page.getByRole('tabpanel', { name: 'Parameters' }).getByRole('group', { name, exact: true });
  }

  field(name: string) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  flag(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  async showParameters() {
    await expect(this.page.getByRole('main')).toBeVisible();
    await this.page.keyboard.press('ControlOrMeta+1');
    await this.page.getByRole('tab', { name: 'Parameters' }).click();
  }

  async showScopes(view: 'Rollout' | 'Layers' | 'Nodes' | 'Problems') {
    await this.button('Scopes').click();
    await this.page.getByRole('tablist', { name: 'Scope views' }).getByRole('tab', { name: view }).click();
  }

  async pick(picker: string, name: string) {
    const box = this.page.getByRole('combobox', { name: picker, exact: true });
    await box.click();
    await box.fill(name);
    await this.page.getByRole('option', { name }).click();
  }

  async enter(label: string, text: string) {
    await this.page.getByLabel(label, { exact: true }).fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** Goes as far as the dialog that shows what would change. */
  async planRollout(flag: string, action: 'Turn on…' | 'Promote…' | 'Roll back…', layer?: string) {
    await this.showScopes('Rollout');
    await this.flag(flag).getByRole('button', { name: action }).click();
    if (layer !== undefined) await this.pick('Turn on for', layer);
    await expect(this.dialog.getByRole('status')).toContainText('would change');
  }
}
