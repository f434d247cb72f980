import { chmod } from 'node:fs/promises';
import { expect, sharedApp, test } from '../support/test';
import { EditorPage } from './editor-page';

const app = sharedApp();

test('an admin exports a folder, edits the document, applies it, and takes the change back', async () => {
  const { page, home } = app();
  const ui = new EditorPage(app());
  const original = '[main]\nport = 80\n';
  await home.write('site/app.ini', original);
  // An export withholds the files of a private folder.
  await chmod(home.root, 0o755);

  await test.step('export', async () => {
    await ui.button('Export').click();
    await ui.button('Select none').click();
    await page.getByRole('textbox', { name: 'Add a path' }).fill('~/site');
    await ui.press('Enter');
    await ui.button('Export this machine').click();
    await expect(page.getByText('The document matches this machine')).toBeVisible();
    await ui.button('Open in the editor').click();
  });

  await test.step('edit and plan', async () => {
    await ui.goTo('port = 80');
    await ui.type('80');
    await ui.review();
    await expect(ui.dialog).toContainText('0 to create, 1 to change, 0 to remove');
    await expect(ui.dialog.getByRole('insertion')).toHaveText('8080');
    expect(await home.read('site/app.ini')).toBe(original);
  });

  await test.step('apply', async () => {
    await ui.confirm();
    expect(await home.read('site/app.ini')).toBe('[main]\nport = 8080\n');
  });

  await test.step('revert', async () => {
    await page.keyboard.press('ControlOrMeta+4');
    await page.getByRole('listbox', { name: 'Runs' }).getByRole('option').first().click();
    await ui.button('Revert…').click();
    await ui.button('Preview the revert').click();
    await expect(ui.dialog.getByRole('deletion')).toHaveText('8080');
    await ui.confirm();
    await expect(ui.summary).toHaveText('1 of 1 changed');
    expect(await home.read('site/app.ini')).toBe(original);
  });
});
