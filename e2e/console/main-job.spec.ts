import { existsSync } from 'node:fs';
import { expect, sharedApp, test } from '../support/test';
import { ConsolePage } from './console-page';

const app = sharedApp();

test('an admin tests an example, previews it, applies it, and later sees exactly what has drifted', async () => {
  const { home } = app();
  const ui = new ConsolePage(app());
  const config = 'dsc-console-demo/site/site.conf';
  const debugPage = await home.write('dsc-console-demo/site/public/debug.html', 'left over');
  await home.write('dsc-console-demo/site/public/robots.txt', 'User-agent: *\nDisallow: /\n');
  await expect(ui.page.getByRole('heading', { name: 'DSC Console' })).toBeVisible();
  await app().expectAccessible();

  await test.step('a test shows actual beside desired', async () => {
    await ui.openExample('web-site.dsc.yaml');
    await ui.run('Test');
    await expect(ui.summary).toHaveText('4 of 7 differ · 2 match · 1 skipped');
    await ui.outlineItem('Robots file').click();
    await expect(ui.result('Robots file').locator('[data-kind="removed"]')).toHaveText('Disallow: /');
    await expect(ui.result('Robots file').locator('[data-kind="added"]')).toHaveText('Disallow: /drafts/');
    await app().expectAccessible();
  });

  await test.step('neither a preview nor a review that is cancelled changes anything', async () => {
    await ui.run('Preview');
    await expect(ui.summary).toContainText('2 to create, 1 to change, 1 to remove');
    await ui.review();
    await expect(ui.dialog.getByRole('alert')).toHaveText('1 instance will be removed: No debug page');
    await app().expectAccessible();
    await ui.button('Cancel').click();
    expect([existsSync(home.path(config)), existsSync(debugPage)]).toEqual([false, true]);
  });

  await test.step('confirming changes the files, and a second test is all green', async () => {
    await ui.review();
    await ui.confirm();
    await expect(ui.summary).toContainText('4 of 7 changed');
    expect(await home.read(config)).toContain('listen = 127.0.0.1:8080');
    expect(existsSync(debugPage)).toBe(false);
    await ui.run('Test');
    await expect(ui.summary).toHaveText('6 match · 1 skipped');
  });

  await test.step('an edit outside the app shows as that one property', async () => {
    await home.write(config, (await home.read(config)).replace('8080', '9090'));
    await ui.run('Test');
    await expect(ui.summary).toContainText('1 of 7 differs');
    await expect(ui.workPane.getByRole('rowheader')).toHaveText(['content']);
    await expect(ui.result('Site config').getByRole('deletion')).toHaveText('9090');
    await expect(ui.result('Site config').getByRole('insertion')).toHaveText('8080');
    await app().setTheme('dark');
    await app().expectAccessible();
  });
  await ui.close('web-site.dsc.yaml');
});

test('an outside resource is found and run in the same way', async () => {
  const { home } = app();
  const ui = new ConsolePage(app());
  const settings = 'dsc-console-demo/notes/user.json';
  await ui.openExample('app-settings.dsc.yaml');
  await ui.review();
  await ui.confirm();
  expect(JSON.parse(await home.read(settings))).toEqual({ theme: 'dark', fontSize: 14 });
  await ui.run('Test');
  await expect(ui.summary).toHaveText('All 3 match');

  await home.write(settings, JSON.stringify({ theme: 'dark', fontSize: 18, autoSave: false }));
  await ui.run('Test');
  const result = ui.result('My settings');
  await expect(result.getByRole('rowheader')).toHaveText(['fontSize']);
  await expect(result.getByRole('cell')).toHaveText(['18', '14']);
  await result.getByRole('button', { name: 'unmanaged' }).click();
  await expect(result.getByRole('row', { name: 'autoSave' })).toContainText('false');
});

test('the keyboard keeps its place through a run, a dialog and a change of screen', async () => {
  const ui = new ConsolePage(app());
  const { page } = ui;
  await ui.button('Preview').press('Enter');
  await expect(ui.summary).toContainText('1 to change');
  await expect(ui.button('Preview')).toBeEnabled();
  await expect(ui.button('Preview')).toBeFocused();
  await ui.button('Apply…').press('Enter');
  await expect(ui.dialog.getByRole('button', { name: 'Apply 1 change' })).toBeEnabled();
  await page.keyboard.press('Escape');
  await expect(ui.button('Apply…')).toBeFocused();

  await page.keyboard.press('ControlOrMeta+4');
  await expect(page.getByRole('listbox', { name: 'Runs' })).toBeFocused();
  await ui.button('Compare').press('Enter');
  await expect(ui.button('Stop comparing')).toBeFocused();
  await page.keyboard.press('ControlOrMeta+1');
  await expect(page.getByRole('textbox', { name: 'Configuration text' })).toBeFocused();
});
