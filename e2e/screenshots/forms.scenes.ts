import { readFile } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { FormPage } from '../console/form-page';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const app = sharedApp();

async function open(example: string) {
  const ui = new FormPage(app());
  await app().resize(1360, 820);
  await ui.open(example, await readFile(inProject('examples', example)));
  return ui;
}

test('form', async () => {
  const ui = await open('web-site.dsc.yaml');
  await ui.button('Hide the panel').click();
  await ui.showForm();
  await ui.button('Edit port').click();
  await capture(app(), 'form-document');
  await ui.outlineItem('Site config').click();
  await expect(ui.field('path')).toBeVisible();
  await capture(app(), 'form');
});

test('a refused cycle', async () => {
  const ui = await open('team-folders.dsc.yaml');
  await ui.show('Graph');
  await ui.button('Take the whole window').click();
  await ui.button('Add').click();
  const [from, to] = (await ui.edges.first().getAttribute('data-id'))?.split('>') ?? [];
  const nameOf = async (id: string) =>
    (await ui.workPane.locator(`[data-id="${id}"]`).getAttribute('aria-label')) ?? '';
  await ui.dragEdge(await nameOf(to), await nameOf(from));
  await expect(ui.workPane.getByRole('alert')).toBeVisible();
  await capture(app(), 'graph-editing');
});
