import { expect, sharedApp, test } from '../support/test';
import { FormPage } from './form-page';
import { documentWith, SCHEMA } from './console-page';

const app = sharedApp();
const FILE = 'DscConsole/File';

const SITE = `# The site
$schema: ${SCHEMA}
parameters:
  folder: {type: string, defaultValue: /srv}
resources:
  - name: Page
    type: ${FILE}
    properties:
      path: "/srv/index.html"   # public
      content: Hello

  - name: Robots
    type: ${FILE}
    dependsOn: [Page]
    properties:
      path: "[concat(parameters('folder'), '/robots.txt')]"
`.replaceAll('\n', '\r\n');

async function openSite(name: string, instance: string) {
  const ui = new FormPage(app());
  await ui.open(name, SITE);
  await ui.showForm();
  await ui.outlineItem(instance).click();
  await expect(ui.field('Name of the instance')).toHaveValue(instance);
  return ui;
}

test('five instances with dependencies are built and applied without touching the text', async () => {
  const ui = new FormPage(app());
  const { page, home } = app();
  await app().resize(1360, 820);
  await ui.open('built.dsc.yaml', '');
  await ui.showForm();
  await ui.addInstance('DscConsole/Directory', 'Root');
  await ui.field('path').fill(home.path('site'));
  for (const name of ['Index', 'About', 'Robots', 'Map']) {
    await ui.addInstance(FILE, name);
    await ui.field('path').fill(home.path('site', name));
    await ui.field('content').pressSequentially(`[${name}]`);
    if (name === 'Map') continue;
    await ui.button('Add dependency').click();
    await ui.pickFromList('Root');
    await expect(ui.button('Do not depend on Root')).toBeVisible();
  }
  await app().expectAccessible();
  await ui.show('Graph');
  await expect(ui.edges).toHaveCount(3);
  await ui.dragEdge('Index', 'Map');
  await expect(ui.edges).toHaveCount(4);
  await expect(ui.problems).toContainText('No problems');

  await ui.review();
  await ui.confirm();
  await expect(page.getByRole('treeitem').getByRole('img', { name: 'Changed' })).toHaveCount(5);
  expect(await home.read('site/Map')).toBe('[Map]');
  await ui.expectSaved(
    'built.dsc.yaml',
    /name: Map\n.*\n +dependsOn:\n +- "\[resourceId\('DscConsole\/File', 'Index'\)\]"/,
  );
});

test('a field that is emptied and typed anew keeps its line, and one undo takes all of it back', async () => {
  const ui = await openSite('typing.yaml', 'Page');
  await ui.field('path').clear();
  await ui.field('path').pressSequentially('/var/www/a.html');
  await ui.expectSaved('typing.yaml', SITE.replace('/srv/index.html', '/var/www/a.html'));
  await ui.undo();
  await expect(ui.field('path')).toHaveValue('/srv/index.html');
  await ui.expectSaved('typing.yaml', SITE);
});

test('a field switches to an expression, and back to the value that it had', async () => {
  const ui = await openSite('switch.yaml', 'Page');
  await ui.button('Use an expression for content').click();
  await expect(ui.field('content')).toBeFocused();
  await ui.form
    .getByRole('group', { name: 'Desired state' })
    .getByRole('button', { name: /^Insert a parameter/ })
    .click();
  await ui.pickFromList('folder');
  await ui.expectSaved('switch.yaml', SITE.replace('Hello', `"[parameters('folder')]"`));
  await ui.button('Use an expression for content').click();
  await ui.expectSaved('switch.yaml', SITE);
});

test('each action changes what it should, and one undo reverts it', async () => {
  const ui = await openSite('actions.yaml', 'Page');
  const click = (name: string) => () => ui.button(name).click();
  const actions: [() => Promise<void>, RegExp][] = [
    [click('Duplicate'), /name: Page copy(\r\n.*){3}# public/],
    [click('Move down'), /name: Robots[^]*name: Page/],
    [click('Make a loop'), /copy:[^]*dependsOn: \[Page 0\]/],
    [() => ui.field('Condition').pressSequentially('true()'), /condition: .\[true\(\)\]/],
    [
      async () => {
        await ui.field('Name of the instance').fill('Home');
        await ui.page.keyboard.press('Enter');
      },
      /name: Home[^]*dependsOn: \[Home\]/,
    ],
    [
      async () => {
        await ui.button('Delete the instance').click();
        await expect(ui.dialog).toContainText("the dependencies of 'Robots'");
        await ui.button('Delete').click();
      },
      /^(?![^]*(Page|dependsOn))/,
    ],
    [
      async () => {
        await ui.button('Document').click();
        await ui.field('Name of the parameter').fill('root');
        await ui.page.keyboard.press('Enter');
      },
      /root: \{[^]*parameters\('root'\)/,
    ],
  ];
  for (const [action, outcome] of actions) {
    await ui.outlineItem('Page').click();
    await expect(ui.field('Name of the instance')).toHaveValue('Page');
    await action();
    await ui.expectSaved('actions.yaml', outcome);
    await ui.undo();
    await ui.expectSaved('actions.yaml', SITE);
  }
});

test('parameters, variables and outputs are added where they belong', async () => {
  const ui = await openSite('entries.yaml', 'Page');
  await ui.button('Document').click();
  for (const noun of ['variable', 'output']) {
    await ui.button(`Add ${noun}`).click();
    await ui.page.keyboard.type('greeting');
    await ui.form
      .getByRole('region', { name: `${noun}s` })
      .getByRole('textbox', { name: 'value', exact: true })
      .fill('Hi');
  }
  await ui.button('Edit folder').click();
  await ui.field('defaultValue').fill('/opt');
  const variables = SITE.replace('/srv}\r\n', '/opt}\r\nvariables:\r\n  greeting: "Hi"\r\n');
  await ui.expectSaved(
    'entries.yaml',
    `${variables}outputs:\r\n  greeting:\r\n    type: string\r\n    value: "Hi"\r\n`,
  );
  await app().expectAccessible();
});

test('actual values fill the form, also when the key is an expression, and text in brackets stays text', async () => {
  const ui = new FormPage(app());
  const variables = { file: await app().home.write('motd', '[welcome]') };
  const motd = { name: 'Motd', type: FILE, properties: { path: "[variables('file')]", content: 'old' } };
  await ui.open('actual.yaml', documentWith([motd], { variables }));
  await ui.showForm();
  await ui.outlineItem('Motd').click();
  await ui.button('Use actual values').click();
  await expect(ui.field('content')).toHaveValue('[welcome]');
  await expect(ui.field('path')).toHaveValue("variables('file')");
  await ui.run('Test');
  await expect(ui.result('Motd')).toContainText('Matches');
});

test('the form is locked while the text is faulty', async () => {
  const ui = await openSite('faulty.yaml', 'Page');
  await ui.typeAtEnd(' : ]');
  await expect(ui.form).toContainText('The form is locked');
  await expect(ui.form.locator('[inert]')).toBeVisible();
});
