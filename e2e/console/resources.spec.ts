import { existsSync } from 'node:fs';
import { writeManifest, writeSampleResources } from '../support/sample-resources';
import { expect, sharedApp, test } from '../support/test';

test.describe.configure({ mode: 'serial' });

const app = sharedApp(async (home) => {
  await writeSampleResources(home);
  return { env: { DSC_RESOURCE_PATH: home.path('resources') } };
});

const button = (name: string) => app().page.getByRole('button', { name, exact: true });
const field = (name: string) => app().page.getByRole('textbox', { name, exact: true });
const types = () => app().page.getByRole('treeitem');
const showTab = (name: string) => app().page.getByRole('tab', { name }).click();
const main = () => app().page.getByRole('main');

async function choose(name: string, option: string) {
  await app().page.getByRole('combobox', { name, exact: true }).click();
  await app().page.getByRole('option', { name: option, exact: true }).click();
}

async function pick(type: string) {
  await app().page.getByRole('searchbox', { name: 'Search types' }).fill(type);
  await types().first().click();
  await app().page.getByRole('searchbox', { name: 'Search types' }).clear();
}

test('types are found by tag and by filter, without any of them being run', async () => {
  await app().resize(1024, 700);
  await button('Resources').click();
  await app().page.getByRole('searchbox', { name: 'Search types' }).fill('hosting');
  await expect(types()).toHaveText([/Example.Web\/Site/]);
  await app().page.getByRole('searchbox', { name: 'Search types' }).clear();
  await choose('Kind', 'adapter');
  await expect(types()).toHaveText([/Example\/Scripts/, ...Array(4).fill(/^Microsoft\..*PowerShell/)]);
  await choose('Source', 'Installed');
  await expect(types()).toHaveText([/Example\/Scripts/]);
  await choose('Source', 'Adapted');
  await button('Show all types').click();
  await expect(types().filter({ hasText: 'DscConsole/File' }).first()).toBeVisible();
  expect(existsSync(app().home.path('schema-was-run'))).toBe(false);
});

test('a type shows its properties, versions, manifest and exit codes', async () => {
  await pick('Example.Web/Site');
  const row = (name: string) => app().page.getByRole('row', { name: new RegExp(`^${name}\\b`) });
  await expect(row('name')).toContainText(/key\s*required/);
  await expect(row('state')).toContainText('One of "started", "stopped"');
  await expect(row('password')).toContainText('sensitive');
  await expect(row('id')).toContainText('read-only');
  await expect(row('port')).toContainText('integer');
  await app().expectAccessible();

  await showTab('Details');
  await expect(main()).toContainText('~/resources/site.dsc.resource.json');
  await expect(main()).toContainText('The server is not running');
  await choose('Version', '1.0.0');
  await expect(main()).toContainText('Deprecated: Use version 2.');
  await app().expectAccessible();
  await choose('Version', '2.1.0');
});

test('the form sends exactly what was entered, and the result shows no secret', async () => {
  await showTab('Try it');
  await field('name').fill('intranet');
  await field('quota').fill('lots');
  await expect(main().getByRole('alert')).toContainText("'quota' must be an integer");
  await field('quota').fill('9007199254740993');
  await choose('state', 'started');
  await field('password').fill('typed-password');
  await expect(field('password')).toHaveCSS('-webkit-text-security', 'disc');
  await button('Set bindings').click();
  await button('Add an item to bindings').click();
  await field('bindings[0].port').fill('443');
  await app().page.getByRole('group', { name: 'bindings[0].tls' }).getByRole('button', { name: 'true' }).click();
  await choose('Kind of source', 'git');
  await button('Set headers').click();
  await field('New property of headers').fill('X-Team');
  await app().page.keyboard.press('Enter');
  await field('headers.X-Team').fill('web');
  await button('Test').click();

  const result = app().page.getByRole('region', { name: 'Result' });
  await expect(result.getByRole('row', { name: /^state/ })).toContainText(/"stopped"\s*"started"/);
  await expect(result).not.toContainText('-password');
  expect((await app().home.read('site-input.json')).trim()).toBe(
    '{"name":"intranet","quota":9007199254740993,"state":"started","password":"typed-password",' +
      '"bindings":[{"port":443,"tls":true}],"source":{"kind":"git"},"headers":{"X-Team":"web"}}',
  );
  await app().expectAccessible();
});

test('an instance of the machine is added to a configuration, without its secret', async () => {
  await showTab('Instances');
  await button('List the instances').click();
  await app().page.getByRole('option', { name: 'shop' }).click();
  await app().expectAccessible();
  await button('Add this instance').click();
  await expect(app().page.getByText('shop was added without its secrets')).toBeVisible();
  await button('Dismiss').click();

  await app().answerSaveDialog(app().home.path('new.dsc.yaml'));
  await app().page.keyboard.press('ControlOrMeta+S');
  await expect
    .poll(() => app().home.read('new.dsc.yaml').catch(String))
    .toMatch(/\n +- name: shop\n +type: Example.Web\/Site\n +properties:\n +name: shop\n +state: started\n$/);
  await button('Resources').click();
});

test('a resource that fails gives its reason and its messages', async () => {
  await pick('Example.Faulty/Crash');
  await showTab('Try it');
  await button('Get').click();
  await expect(main().getByRole('alert')).toContainText('The database is locked');
  await expect(app().page.getByRole('log')).toContainText('Waiting for the lock');
  await app().expectAccessible();
});

test('an adapter lists what it offers', async () => {
  await pick('Example/Scripts');
  await button('List its types').click();
  await button('Scripts/Printer').click();
  await expect(app().page.getByRole('treeitem', { selected: true })).toHaveAttribute('aria-level', '2');
  await button('Get').click();
  await expect(app().page.getByRole('region', { name: 'Result' })).toBeVisible();
});

test('a manifest that failed to load is shown with the cause and the place, until it is mended', async () => {
  await button('1 manifest failed to load').click();
  await expect(main()).toContainText("Did you mean 'version'?");
  await expect(main()).toContainText('typo.dsc.resource.yaml:3:1');
  await app().expectAccessible();
  const path = 'resources/typo.dsc.resource.yaml';
  await app().home.write(path, (await app().home.read(path)).replace('versoin', 'version'));
  await button('Look again').click();
  await expect(main()).toContainText('Every manifest loads');
});

test('a folder that is added in Settings brings its types, and takes them away when it is removed', async () => {
  const { home } = app();
  await writeManifest(home, '../more/extra', { type: 'Example/Extra' });
  await button('Settings').click();
  await expect(app().page.getByRole('region', { name: 'Extensions' })).toContainText('Example/Vault');
  await app().answerOpenDialog(home.path('more'));
  await button('Add a folder…').click();
  await expect(app().page.getByRole('region', { name: 'Search paths' })).toContainText(/~\/more\s*yours\s*1 type/);
  await app().expectAccessible();

  await button('Stop searching ~/more').click();
  await button('Resources').click();
  await app().page.getByRole('searchbox', { name: 'Search types' }).fill('Example/Extra');
  await expect(main()).toContainText('No type matches');
});
