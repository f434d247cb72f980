import { existsSync } from 'node:fs';
import { expect, sharedApp, test } from '../support/test';
import { withResources, writeScriptResource } from './script-resource';
import { documentWith, SCHEMA, ConsolePage } from './console-page';

const app = sharedApp(async (home) => {
  await writeScriptResource(home, 'Test/Crash', { get: 'echo "the disk is on fire" >&2; exit 3' });
  await writeScriptResource(home, 'Test/Garbage', { get: 'echo "<html>"' });
  await writeScriptResource(home, 'Test/Hang', { get: 'echo "{}"', set: 'exec sleep 600' });
  await writeScriptResource(home, 'Test/Slow', { get: 'exec sleep 600' });
  return withResources(home);
});

const ECHO = 'Microsoft.DSC.Debug/Echo';
const echo = (name: string, dependsOn: string[] = []) => ({
  name,
  type: ECHO,
  dependsOn,
  properties: { output: name },
});

test('a document that does not parse is marked at the fault, and runs once that is mended', async () => {
  const ui = new ConsolePage(app());
  await ui.open('broken.yaml', `${documentWith([echo('One')])}metadata: {owner: ops`);
  await expect(ui.problems).toContainText('broken.yaml:8:');
  await expect(ui.page.locator('.squiggly-error')).not.toHaveCount(0);
  await ui.run('Test');
  await expect(ui.workPane.getByRole('alert')).toContainText('broken.yaml:8:');
  await expect(ui.button('Apply…')).toBeEnabled();
  await app().expectAccessible();

  await ui.typeAtEnd('}');
  await expect(ui.problems).toContainText('No problems');
  await ui.run('Test');
  await expect(ui.summary).toHaveText('1 matches');
});

test('an unknown type is named with the one that was meant, and its place leads to the text', async () => {
  const ui = new ConsolePage(app());
  await ui.open('unknown.yaml', documentWith([{ name: 'Typo', type: 'DscConsole/Fiel' }]));
  await ui.run('Test');
  await expect(ui.workPane).toContainText(/DscConsole\/Fiel.*Did you mean 'DscConsole\/File'/s);
  await ui.workPane.getByRole('button', { name: 'unknown.yaml:4:11' }).click();
  await ui.page.keyboard.type('DscConsole/Directory');
  await expect(ui.editor).toContainText(/type:\sDscConsole\/Directory$/);
});

test('a quick fix mends a misspelt type in JSON too', async () => {
  const ui = new ConsolePage(app());
  const resources = [{ name: 'Typo', type: 'DscConsole/Fiel', properties: { path: 'motd' } }];
  await ui.open('typo.json', JSON.stringify({ $schema: SCHEMA, resources }, null, 2));
  await ui.problems.getByRole('button', { name: 'typo.json:6:' }).click();
  await ui.page.keyboard.press('ControlOrMeta+.');
  await expect(ui.page.getByText("Change to 'DscConsole/File'")).toBeVisible();
  await ui.page.keyboard.press('Enter');
  await expect(ui.problems).toContainText('No problems');
});

test('a cycle names its members, and cannot be applied', async () => {
  const ui = new ConsolePage(app());
  await ui.open('cycle.yaml', documentWith([echo('Hen', ['Egg']), echo('Egg', ['Hen'])]));
  await expect(ui.problems).toContainText(/Hen.*Egg|Egg.*Hen/);
  await ui.button('Apply…').click();
  await expect(ui.dialog.getByRole('alert')).toContainText(/(Hen.*Egg|Egg.*Hen).*cycle\.yaml:\d+/s);
  await expect(ui.dialog.getByRole('button', { name: 'Apply' })).toBeDisabled();
  await ui.button('Cancel').click();
});

test('a resource that crashes or prints garbage fails alone, with its cause and place', async () => {
  const ui = new ConsolePage(app());
  const faulty = [
    { name: 'Crash', type: 'Test/Crash', properties: { on: true } },
    { name: 'Garbage', type: 'Test/Garbage', properties: { on: true } },
  ];
  await ui.open('faulty.yaml', documentWith([...faulty, echo('After', ['Crash']), echo('Apart')]));
  await ui.run('Test');
  await expect(ui.summary).toHaveText('1 matches · 2 failed · 1 blocked');
  await expect(ui.result('Crash')).toContainText('the disk is on fire');
  await expect(ui.result('Crash').getByRole('button', { name: /^faulty\.yaml:\d/ })).toBeVisible();
  await expect(ui.result('Garbage')).toContainText('JSON');
  await expect(ui.result('After')).toContainText(/Blocked.*Crash/s);
  await app().expectAccessible();
});

test('a resource that hangs can be cancelled, and the results say how far the run came', async () => {
  const ui = new ConsolePage(app());
  const file = (name: string, dependsOn: string[]) => ({
    name,
    type: 'DscConsole/File',
    dependsOn,
    properties: { path: name, content: '' },
  });
  const hang = { name: 'Hang', type: 'Test/Hang', dependsOn: ['first'], properties: { on: true } };
  await ui.open('hang.yaml', documentWith([file('first', []), hang, file('last', ['Hang'])]));
  await ui.review();
  await ui.dialog.getByRole('button', { name: /^Apply / }).click();
  await expect(ui.result('Hang')).toContainText('Running');
  await expect(ui.page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^33/);

  await ui.button('Cancel run').click();
  await expect(ui.workPane).toContainText('Apply cancelled');
  await expect(ui.result('first')).toContainText('Changed');
  expect([existsSync(app().home.path('first')), existsSync(app().home.path('last'))]).toEqual([true, false]);
  await expect(ui.button('Test')).toBeEnabled();
});

test('a resource that hangs is ended at the time limit of Settings, and the message says where to raise it', async () => {
  const ui = new ConsolePage(app());
  await ui.button('Settings').click();
  await ui.page.getByLabel('Time limit, in seconds').fill('1');
  await ui.page.keyboard.press('Enter');
  await app().expectAccessible();
  await ui.open('slow.yaml', documentWith([{ name: 'Slow', type: 'Test/Slow', properties: { on: true } }]));
  await ui.run('Test');
  await expect(ui.result('Slow')).toContainText(/after 1 second.*Settings/s);
});
