import { existsSync } from 'node:fs';
import { expect, sharedApp, test } from '../support/test';
import { Workbench } from './workbench';

const app = sharedApp();

test('an admin tests an example, previews it, applies it, and later sees exactly what has drifted', async () => {
  const { home } = app();
  const bench = new Workbench(app());
  const config = 'dsc-console-demo/site/site.conf';
  const debugPage = await home.write('dsc-console-demo/site/public/debug.html', 'left over');
  await home.write('dsc-console-demo/site/public/robots.txt', 'User-agent: *\nDisallow: /\n');
  await expect(bench.page.getByRole('heading', { name: 'DSC Console' })).toBeVisible();
  await app().expectAccessible();

  await test.step('a test shows actual beside desired', async () => {
    await bench.openExample('web-site.dsc.yaml');
    await bench.run('Test');
    await expect(bench.summary).toHaveText('4 of 7 differ · 2 match · 1 skipped');
    await bench.outlineItem('Robots file').click();
    await expect(bench.result('Robots file').locator('[data-kind="removed"]')).toHaveText('Disallow: /');
    await expect(bench.result('Robots file').locator('[data-kind="added"]')).toHaveText('Disallow: /drafts/');
    await app().expectAccessible();
  });

  await test.step('neither a preview nor a review that is cancelled changes anything', async () => {
    await bench.run('Preview');
    await expect(bench.summary).toContainText('2 to create, 1 to change, 1 to remove');
    await bench.review();
    await expect(bench.dialog.getByRole('alert')).toHaveText('1 instance will be removed: No debug page');
    await app().expectAccessible();
    await bench.button('Cancel').click();
    expect([existsSync(home.path(config)), existsSync(debugPage)]).toEqual([false, true]);
  });

  await test.step('confirming changes the files, and a second test is all green', async () => {
    await bench.review();
    await bench.confirm();
    await expect(bench.summary).toContainText('4 of 7 changed');
    expect(await home.read(config)).toContain('listen = 127.0.0.1:8080');
    expect(existsSync(debugPage)).toBe(false);
    await bench.run('Test');
    await expect(bench.summary).toHaveText('6 match · 1 skipped');
  });

  await test.step('an edit outside the app shows as that one property', async () => {
    await home.write(config, (await home.read(config)).replace('8080', '9090'));
    await bench.run('Test');
    await expect(bench.summary).toContainText('1 of 7 differs');
    await expect(bench.workPane.getByRole('rowheader')).toHaveText(['content']);
    await expect(bench.result('Site config').getByRole('deletion')).toHaveText('9090');
    await expect(bench.result('Site config').getByRole('insertion')).toHaveText('8080');
    await app().setTheme('dark');
    await app().expectAccessible();
  });
  await bench.close('web-site.dsc.yaml');
});

test('an outside resource is found and run in the same way', async () => {
  const { home } = app();
  const bench = new Workbench(app());
  const settings = 'dsc-console-demo/notes/user.json';
  await bench.openExample('app-settings.dsc.yaml');
  await bench.review();
  await bench.confirm();
  expect(JSON.parse(await home.read(settings))).toEqual({ theme: 'dark', fontSize: 14 });
  await bench.run('Test');
  await expect(bench.summary).toHaveText('All 3 match');

  await home.write(settings, JSON.stringify({ theme: 'dark', fontSize: 18, autoSave: false }));
  await bench.run('Test');
  const result = bench.result('My settings');
  await expect(result.getByRole('rowheader')).toHaveText(['fontSize']);
  await expect(result.getByRole('cell')).toHaveText(['18', '14']);
  await result.getByRole('button', { name: 'unmanaged' }).click();
  await expect(result.getByRole('row', { name: 'autoSave' })).toContainText('false');
});

test('the keyboard keeps its place through a run, a dialog and a change of screen', async () => {
  const bench = new Workbench(app());
  const { page } = bench;
  await bench.button('Preview').press('Enter');
  await expect(bench.summary).toContainText('1 to change');
  await expect(bench.button('Preview')).toBeEnabled();
  await expect(bench.button('Preview')).toBeFocused();
  await bench.button('Apply…').press('Enter');
  await expect(bench.dialog.getByRole('button', { name: 'Apply 1 change' })).toBeEnabled();
  await page.keyboard.press('Escape');
  await expect(bench.button('Apply…')).toBeFocused();

  await page.keyboard.press('ControlOrMeta+4');
  await expect(page.getByRole('listbox', { name: 'Runs' })).toBeFocused();
  await bench.button('Compare').press('Enter');
  await expect(bench.button('Stop comparing')).toBeFocused();
  await page.keyboard.press('ControlOrMeta+1');
  await expect(page.getByRole('textbox', { name: 'Configuration text' })).toBeFocused();
});
