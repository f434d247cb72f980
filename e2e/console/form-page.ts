import type { Locator } from '@playwright/test';
import type { ConsoleApp } from '../support/console-app';
import { expect } from '../support/test';
import { ConsolePage } from './console-page';

async function centreOf(element: Locator) {
  await element.hover({ trial: true, force: true });
  const box = await element.boundingBox();
  if (!box) throw new Error('The element is not on the screen.');
  return [box.x + box.width / 2, box.y + box.height / 2] as const;
}

/** The form and the editable graph. */
export class FormPage extends ConsolePage {
  constructor(private readonly console: ConsoleApp) {
    super(console);
  }

  get form() {
    return this.page.getByRole('tabpanel', { name: 'Form' });
  }

  get edges() {
    return this.workPane.locator('.react-flow__edge');
  }

  field(name: string) {
    return this.form.getByRole('textbox', { name, exact: true });
  }

  async showForm() {
    await this.page.getByRole('tab', { name: 'Form' }).click();
    await expect(this.form.getByRole('navigation')).toBeVisible();
  }

  async pickFromList(search: string) {
    await expect(this.dialog.getByRole('searchbox')).toBeFocused();
    await this.page.keyboard.type(search);
    await this.page.keyboard.press('Enter');
  }

  /** Adds and names an instance, using only the keyboard. */
  async addInstance(type: string, name: string) {
    await this.page.keyboard.press('ControlOrMeta+Shift+N');
    await this.pickFromList(type);
    await expect(this.field('Name of the instance')).toHaveValue(type.slice(type.indexOf('/') + 1));
    await expect(this.field('Name of the instance')).toBeFocused();
    await this.page.keyboard.type(name);
    await this.page.keyboard.press('Enter');
    await expect(this.outlineItem(name)).toBeVisible();
  }

  async dragEdge(from: string, to: string) {
    await this.graphNode(from).hover();
    await this.page.mouse.move(...(await centreOf(this.graphNode(from).locator('.source'))));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await centreOf(this.graphNode(to))), { steps: 6 });
    await this.page.mouse.up();
  }

  /** Clicks the middle of the line itself, which need not be the middle of its box. */
  async clickEdge(edge: Locator) {
    const { x, y } = await edge.locator('.react-flow__edge-path').evaluate((path: SVGPathElement) => {
      const { x, y } = path
        .getPointAtLength(path.getTotalLength() / 2)
        .matrixTransform(path.getScreenCTM() ?? undefined);
      return { x, y };
    });
    await this.page.mouse.click(x, y);
  }

  /** Saves repeatedly until the file on disk has the expected text. */
  async expectSaved(name: string, expected: string | RegExp) {
    await expect(async () => {
      await this.page.keyboard.press('ControlOrMeta+S');
      const text = await this.console.home.read(name);
      if (typeof expected === 'string') expect(text).toBe(expected);
      else expect(text).toMatch(expected);
    }).toPass({ intervals: [100, 200, 500], timeout: 15_000 });
  }

  async undo() {
    await this.page.keyboard.press('ControlOrMeta+Z');
  }
}
