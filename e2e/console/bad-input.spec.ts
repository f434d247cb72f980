import { existsSync } from 'node:fs';
import { expect, sharedApp, test } from '../support/test';
import { withResources, writeScriptResource } from './script-resource';
import { documentWith, SCHEMA, Workbench } from './workbench';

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
  const bench = new Workbench(app());
  await bench.open('broken.yaml', `${documentWith([echo('One')])}metadata: {owner: ops`);
  await expect(bench.problems).toContainText('broken.yaml:8:');
  await expect(bench.page.locator('.squiggly-error')).not.toHaveCount(0);
  await bench.run('Test');
  await expect(bench.workPane.getByRole('alert')).toContainText('broken.yaml:8:');
  await expect(bench.button('Apply…')).toBeEnabled();
  await app().expectAccessible();

  await bench.typeAtEnd('}');
  await expect(bench.problems).toContainText('No problems');
  await bench.run('Test');
  await expect(bench.summary).toHaveText('1 matches');
});

test('an unknown type is named with the one that was meant, and its place leads to the text', async () => {
  const bench = new Workbench(app());
  await bench.open('unknown.yaml', documentWith([{ name: 'Typo', type: 'DscConsole/Fiel' }]));
  await bench.run('Test');
  await expect(bench.workPane).toContainText(/DscConsole\/Fiel.*Did you mean 'DscConsole\/File'/s);
  await bench.workPane.getByRole('button', { name: 'unknown.yaml:4:11' }).click();
  await bench.page.keyboard.type('DscConsole/Directory');
  await expect(bench.editor).toContainText(/type:\sDscConsole\/Directory$/);
});

test('a quick fix mends a misspelt type in JSON too', async () => {
  const bench = new Workbench(app());
  const resources = [{ name: 'Typo', type: 'DscConsole/Fiel', properties: { path: 'motd' } }];
  await bench.open('typo.json', JSON.stringify({ $schema: SCHEMA, resources }, null, 2));
  await bench.problems.getByRole('button', { name: 'typo.json:6:' }).click();
  await bench.page.keyboard.press('ControlOrMeta+.');
  await expect(bench.page.getByText("Change to 'DscConsole/File'")).toBeVisible();
  await bench.page.keyboard.press('Enter');
  await expect(bench.problems).toContainText('No problems');
});

test('a cycle names its members, and cannot be applied', async () => {
  const bench = new Workbench(app());
  await bench.open('cycle.yaml', documentWith([echo('Hen', ['Egg']), echo('Egg', ['Hen'])]));
  await expect(bench.problems).toContainText(/Hen.*Egg|Egg.*Hen/);
  await bench.button('Apply…').click();
  await expect(bench.dialog.getByRole('alert')).toContainText(/(Hen.*Egg|Egg.*Hen).*cycle\.yaml:\d+/s);
  await expect(bench.dialog.getByRole('button', { name: 'Apply' })).toBeDisabled();
  await bench.button('Cancel').click();
});

test('a resource that crashes or prints garbage fails alone, with its cause and place', async () => {
  const bench = new Workbench(app());
  const faulty = [
    { name: 'Crash', type: 'Test/Crash', properties: { on: true } },
    { name: 'Garbage', type: 'Test/Garbage', properties: { on: true } },
  ];
  await bench.open('faulty.yaml', documentWith([...faulty, echo('After', ['Crash']), echo('Apart')]));
  await bench.run('Test');
  await expect(bench.summary).toHaveText('1 matches · 2 failed · 1 blocked');
  await expect(bench.result('Crash')).toContainText('the disk is on fire');
  await expect(bench.result('Crash').getByRole('button', { name: /^faulty\.yaml:\d/ })).toBeVisible();
  await expect(bench.result('Garbage')).toContainText('JSON');
  await expect(bench.result('After')).toContainText(/Blocked.*Crash/s);
  await app().expectAccessible();
});

test('a resource that hangs can be cancelled, and the results say how far the run came', async () => {
  const bench = new Workbench(app());
  const file = (name: string, dependsOn: string[]) => ({
    name,
    type: 'DscConsole/File',
    dependsOn,
    properties: { path: name, content: '' },
  });
  const hang = { name: 'Hang', type: 'Test/Hang', dependsOn: ['first'], properties: { on: true } };
  await bench.open('hang.yaml', documentWith([file('first', []), hang, file('last', ['Hang'])]));
  await bench.review();
  await bench.dialog.getByRole('button', { name: /^Apply / }).click();
  await expect(bench.result('Hang')).toContainText('Running');
  await expect(bench.page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^33/);

  await bench.button('Cancel run').click();
  await expect(bench.workPane).toContainText('Apply cancelled');
  await expect(bench.result('first')).toContainText('Changed');
  expect([existsSync(app().home.path('first')), existsSync(app().home.path('last'))]).toEqual([true, false]);
  await expect(bench.button('Test')).toBeEnabled();
});

test('a resource that hangs is ended at the time limit of Settings, and the message says where to raise it', async () => {
  const bench = new Workbench(app());
  await bench.button('Settings').click();
  await bench.page.getByLabel('Time limit, in seconds').fill('1');
  await bench.page.keyboard.press('Enter');
  await app().expectAccessible();
  await bench.open('slow.yaml', documentWith([{ name: 'Slow', type: 'Test/Slow', properties: { on: true } }]));
  await bench.run('Test');
  await expect(bench.result('Slow')).toContainText(/after 1 second.*Settings/s);
});
