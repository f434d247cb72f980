import { existsSync } from 'node:fs';
import { powerShellEnv, SITE_MODULE, writeModule } from '#testing/powershell';
import { documentWith } from '../console/console-page';
import { FormPage } from '../console/form-page';
import { expect, sharedApp, test } from '../support/test';

const app = sharedApp(async (home) => {
  await writeModule(home, 'Lab', SITE_MODULE);
  return { env: powerShellEnv(home) };
});

async function revertLastRun(ui: FormPage) {
  await ui.page.keyboard.press('ControlOrMeta+4');
  await ui.page.getByRole('listbox', { name: 'Runs' }).getByRole('option').first().click();
  await ui.button('Revert…').click();
  await ui.button('Preview the revert').click();
  await ui.confirm();
}

test('an admin finds a PowerShell type, fills its form, sees its diff, applies it and reverts', async () => {
  const { page, home } = app();
  const ui = new FormPage(app());
  const path = await home.write('shop.json', '{"Port":80}');

  await test.step('browse', async () => {
    await ui.button('Resources').click();
    await page.getByRole('searchbox', { name: 'Search types' }).fill('Lab/Site');
    await page.getByRole('treeitem').click();
    await expect(page.getByRole('main')).toContainText('The port on which it listens.');
    await app().expectAccessible();
  });

  await test.step('fill the form', async () => {
    await ui.open('shop.yaml', documentWith([]));
    await ui.showForm();
    await ui.addInstance('Lab/Site', 'Shop');
    await ui.field('Path').fill(path);
    await ui.field('Port').fill('8080');
    await ui.expectSaved('shop.yaml', /Port: 8080/);
  });

  await test.step('test and apply', async () => {
    await ui.run('Test');
    await expect(ui.result('Shop').getByRole('row', { name: /^Port/ })).toContainText(/80\s*8080/);
    await ui.review();
    await expect(ui.dialog).toContainText('0 to create, 1 to change, 0 to remove');
    await ui.confirm();
    expect(await home.read('shop.json')).toBe('{"Port":8080}');
  });

  await revertLastRun(ui);
  await expect(ui.summary).toHaveText('1 of 1 changed');
  expect(await home.read('shop.json')).toBe('{"Port":80}');
});

test("choosing Microsoft's adapter is remembered, and says when that is not installed", async () => {
  const { page } = app();
  await page.keyboard.press('ControlOrMeta+,');
  const choices = page.getByRole('group', { name: 'PowerShell adapter' });
  await choices.getByRole('button', { name: 'Microsoft’s' }).click();
  await expect(page.getByRole('main')).toContainText('Microsoft’s was not found, so the built-in one is used.');
  await app().screenshot('powershell-setting');
  await app().expectAccessible();
  await page.reload();
  await page.getByRole('button', { name: 'Settings', exact: true }).click();
  await expect(choices.getByRole('button', { pressed: true })).toHaveText('Microsoft’s');
  await choices.getByRole('button', { name: 'Built in' }).click();
  await expect(page.getByRole('main')).not.toContainText('was not found');
});

test('each instance under an adapter is a row, and its form edits the names as they are written', async () => {
  const { home } = app();
  const ui = new FormPage(app());
  const resources = ['Blog', 'Wiki'].map((name) => ({
    name,
    type: 'Lab/Site',
    properties: { path: home.path(name), port: 80 },
  }));
  await ui.open(
    'nested.yaml',
    documentWith([{ name: 'Sites', type: 'Microsoft.DSC/PowerShell', properties: { resources } }]),
  );
  await ui.showForm();
  await ui.outlineItem('Wiki').click();
  await ui.field('port').fill('81');
  await expect(ui.field('Port')).toHaveCount(0);
  await ui.expectSaved('nested.yaml', /port: 81/);

  await ui.review();
  await expect(ui.dialog).toContainText('2 to create, 0 to change, 0 to remove');
  await ui.confirm();
  await app().screenshot('powershell-nested');
  for (const name of ['Blog', 'Wiki']) await expect(ui.result(name)).toContainText('Changed');
  expect(await home.read('Wiki')).toBe('{"Port":81}');

  await revertLastRun(ui);
  await expect.poll(() => ['Blog', 'Wiki'].filter((name) => existsSync(home.path(name)))).toEqual([]);
});
