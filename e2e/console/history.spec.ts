import { existsSync } from 'node:fs';
import { chmod } from 'node:fs/promises';
import { documentWith, ConsolePage } from './console-page';
import { expect, sharedApp, test } from '../support/test';

test.describe.configure({ mode: 'serial' });

const DOCUMENT = documentWith([
  { name: 'Greeting', type: 'DscConsole/File', properties: { path: 'motd', content: 'new', mode: '0600' } },
  { name: '<b>Notes</b>', type: 'DscConsole/File', properties: { path: 'notes/today', content: "[concat('x', 'y')]" } },
  { name: 'Reload', type: 'Microsoft.DSC.Transitional/RunCommandOnSet', properties: { executable: 'true' } },
]);

const app = sharedApp(async (home) => {
  await chmod(await home.write('motd', '[old]'), 0o644);
  return {};
});

async function openHistory() {
  const { page } = app();
  await expect(page.getByRole('main')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+4');
  await expect(page.getByRole('main', { name: 'History' })).toBeVisible();
  return page.getByRole('listbox', { name: 'Runs' }).getByRole('option');
}

test('each run is listed, and can be found and read', async () => {
  const ui = new ConsolePage(app());
  await openHistory();
  await expect(ui.page.getByText('No runs yet')).toBeVisible();
  await ui.open('site.dsc.yaml', DOCUMENT);
  await ui.run('Test');
  await ui.review();
  await ui.confirm();

  const runs = await openHistory();
  await expect(runs).toHaveText([/Apply.*3 of 3 changed/, /Preview/, /Test.*2 of 3 differ/]);
  await expect(ui.result('Greeting')).toContainText('0644');
  await app().expectAccessible();
  await ui.page.getByRole('tab', { name: 'Messages' }).click();
  await expect(ui.page.getByRole('tabpanel', { name: 'Messages' })).toContainText('Reload');

  await ui.page.getByRole('searchbox', { name: /^Search by/ }).fill('site differ');
  await expect(runs).toHaveText([/Test/]);
  await ui.page.keyboard.press('Escape');
});

test('two runs are compared', async () => {
  const ui = new ConsolePage(app());
  const runs = await openHistory();
  await runs.first().click();
  await ui.button('Compare').click();
  await runs.last().click();
  await expect(ui.page.getByRole('group', { name: 'Greeting' })).toContainText(/Differs→Changed.*0644.*0600/);
  await app().expectAccessible();
  await ui.button('Stop comparing').click();
});

test('a run is saved as a report', async () => {
  const ui = new ConsolePage(app());
  await app().answerSaveDialog(app().home.path('report.html'));
  await ui.button('Save report').click();
  await ui.page.getByRole('menuitem', { name: 'Web page…' }).click();
  await expect(ui.page.getByText('Report saved')).toBeVisible();
  expect(await app().home.read('report.html')).toContain('&lt;b&gt;Notes&lt;/b&gt;');
});

test('a revert says what it leaves out, and goes through the ordinary preview', async () => {
  const ui = new ConsolePage(app());
  await ui.button('Revert…').click();
  await expect(ui.dialog.getByRole('list', { name: 'Not restored' })).toContainText('Reload: It ran a command');
  await app().expectAccessible();
  await ui.button('Preview the revert').click();
  await expect(ui.dialog).toContainText('0 to create, 1 to change, 2 to remove');
  expect(await app().home.read('motd')).toBe('new');
  await ui.confirm();
  await expect(ui.summary).toHaveText('3 of 3 changed');
  expect([await app().home.read('motd'), existsSync(app().home.path('notes'))]).toEqual(['[old]', false]);
});

test('the history links a run and its revert, and a conflict is kept unless it is ticked', async () => {
  const ui = new ConsolePage(app());
  await app().home.write('motd', 'a later text');
  await ui.page.keyboard.press('ControlOrMeta+4');
  await ui.page.getByRole('option', { name: /reverted/ }).click();
  await ui.button('Show that run').click();
  await expect(ui.page.getByText('This run takes back')).toBeVisible();
  await ui.button('Show that run').click();
  await ui.button('Revert…').click();
  await expect(ui.dialog.getByRole('list', { name: 'Conflicts' })).toContainText('motd has been changed since the run');
  await app().expectAccessible();
  await ui.dialog.getByRole('checkbox', { name: 'Revert these too' }).check();
  await ui.button('Preview the revert').click();
  await expect(ui.dialog).toContainText('0 to create, 1 to change, 0 to remove');
  await ui.confirm();
  expect(await app().home.read('motd')).toBe('[old]');
});

test('accepting the actual value edits the document, unless an expression gives it', async () => {
  const ui = new ConsolePage(app());
  await app().home.write('notes/today', 'other');
  await ui.tab('site.dsc.yaml').click();
  await ui.run('Test');
  await ui.result('<b>Notes</b>').getByRole('button', { name: 'Accept the actual content' }).click();
  await expect(ui.page.getByRole('alert').filter({ hasText: 'worked out by an expression' })).toBeVisible();

  await ui.result('Greeting').getByRole('button', { name: 'Accept the actual content' }).click();
  await expect(ui.editor).toContainText('[[old]');
  await ui.result('Greeting').getByRole('button', { name: 'Accept the actual mode' }).click();
  await expect(ui.summary).toHaveText('1 of 3 differs · 2 match');
});

test('the limits are set in Settings', async () => {
  const { page, home } = app();
  await page.keyboard.press('ControlOrMeta+,');
  await page.getByLabel('Applies to keep').fill('0');
  await expect(page.getByText('Give a whole number of 1 or more.')).toBeVisible();
  await page.getByLabel('Applies to keep').fill('25');
  await page.keyboard.press('Enter');
  await expect.poll(() => home.read('.config/dsc-console/history.json').catch(String)).toContain('"runs": 25');
});
