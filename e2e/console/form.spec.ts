import { expect, sharedApp, test } from '../support/test';
import { FormBench } from './form-bench';
import { documentWith, SCHEMA } from './workbench';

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
  const bench = new FormBench(app());
  await bench.open(name, SITE);
  await bench.showForm();
  await bench.outlineItem(instance).click();
  await expect(bench.field('Name of the instance')).toHaveValue(instance);
  return bench;
}

test('five instances with dependencies are built and applied without touching the text', async () => {
  const bench = new FormBench(app());
  const { page, home } = app();
  await app().resize(1360, 820);
  await bench.open('built.dsc.yaml', '');
  await bench.showForm();
  await bench.addInstance('DscConsole/Directory', 'Root');
  await bench.field('path').fill(home.path('site'));
  for (const name of ['Index', 'About', 'Robots', 'Map']) {
    await bench.addInstance(FILE, name);
    await bench.field('path').fill(home.path('site', name));
    await bench.field('content').pressSequentially(`[${name}]`);
    if (name === 'Map') continue;
    await bench.button('Add dependency').click();
    await bench.pickFromList('Root');
    await expect(bench.button('Do not depend on Root')).toBeVisible();
  }
  await app().expectAccessible();
  await bench.show('Graph');
  await expect(bench.edges).toHaveCount(3);
  await bench.dragEdge('Index', 'Map');
  await expect(bench.edges).toHaveCount(4);
  await expect(bench.problems).toContainText('No problems');

  await bench.review();
  await bench.confirm();
  await expect(page.getByRole('treeitem').getByRole('img', { name: 'Changed' })).toHaveCount(5);
  expect(await home.read('site/Map')).toBe('[Map]');
  await bench.expectSaved(
    'built.dsc.yaml',
    /name: Map\n.*\n +dependsOn:\n +- "\[resourceId\('DscConsole\/File', 'Index'\)\]"/,
  );
});

test('a field that is emptied and typed anew keeps its line, and one undo takes all of it back', async () => {
  const bench = await openSite('typing.yaml', 'Page');
  await bench.field('path').clear();
  await bench.field('path').pressSequentially('/var/www/a.html');
  await bench.expectSaved('typing.yaml', SITE.replace('/srv/index.html', '/var/www/a.html'));
  await bench.undo();
  await expect(bench.field('path')).toHaveValue('/srv/index.html');
  await bench.expectSaved('typing.yaml', SITE);
});

test('a field switches to an expression, and back to the value that it had', async () => {
  const bench = await openSite('switch.yaml', 'Page');
  await bench.button('Use an expression for content').click();
  await expect(bench.field('content')).toBeFocused();
  await bench.form
    .getByRole('group', { name: 'Desired state' })
    .getByRole('button', { name: /^Insert a parameter/ })
    .click();
  await bench.pickFromList('folder');
  await bench.expectSaved('switch.yaml', SITE.replace('Hello', `"[parameters('folder')]"`));
  await bench.button('Use an expression for content').click();
  await bench.expectSaved('switch.yaml', SITE);
});

test('each action changes what it should, and one undo reverts it', async () => {
  const bench = await openSite('actions.yaml', 'Page');
  const click = (name: string) => () => bench.button(name).click();
  const actions: [() => Promise<void>, RegExp][] = [
    [click('Duplicate'), /name: Page copy(\r\n.*){3}# public/],
    [click('Move down'), /name: Robots[^]*name: Page/],
    [click('Make a loop'), /copy:[^]*dependsOn: \[Page 0\]/],
    [() => bench.field('Condition').pressSequentially('true()'), /condition: .\[true\(\)\]/],
    [
      async () => {
        await bench.field('Name of the instance').fill('Home');
        await bench.page.keyboard.press('Enter');
      },
      /name: Home[^]*dependsOn: \[Home\]/,
    ],
    [
      async () => {
        await bench.button('Delete the instance').click();
        await expect(bench.dialog).toContainText("the dependencies of 'Robots'");
        await bench.button('Delete').click();
      },
      /^(?![^]*(Page|dependsOn))/,
    ],
    [
      async () => {
        await bench.button('Document').click();
        await bench.field('Name of the parameter').fill('root');
        await bench.page.keyboard.press('Enter');
      },
      /root: \{[^]*parameters\('root'\)/,
    ],
  ];
  for (const [action, outcome] of actions) {
    await bench.outlineItem('Page').click();
    await expect(bench.field('Name of the instance')).toHaveValue('Page');
    await action();
    await bench.expectSaved('actions.yaml', outcome);
    await bench.undo();
    await bench.expectSaved('actions.yaml', SITE);
  }
});

test('parameters, variables and outputs are added where they belong', async () => {
  const bench = await openSite('entries.yaml', 'Page');
  await bench.button('Document').click();
  for (const noun of ['variable', 'output']) {
    await bench.button(`Add ${noun}`).click();
    await bench.page.keyboard.type('greeting');
    await bench.form
      .getByRole('region', { name: `${noun}s` })
      .getByRole('textbox', { name: 'value', exact: true })
      .fill('Hi');
  }
  await bench.button('Edit folder').click();
  await bench.field('defaultValue').fill('/opt');
  const variables = SITE.replace('/srv}\r\n', '/opt}\r\nvariables:\r\n  greeting: "Hi"\r\n');
  await bench.expectSaved(
    'entries.yaml',
    `${variables}outputs:\r\n  greeting:\r\n    type: string\r\n    value: "Hi"\r\n`,
  );
  await app().expectAccessible();
});

test('actual values fill the form, also when the key is an expression, and text in brackets stays text', async () => {
  const bench = new FormBench(app());
  const variables = { file: await app().home.write('motd', '[welcome]') };
  const motd = { name: 'Motd', type: FILE, properties: { path: "[variables('file')]", content: 'old' } };
  await bench.open('actual.yaml', documentWith([motd], { variables }));
  await bench.showForm();
  await bench.outlineItem('Motd').click();
  await bench.button('Use actual values').click();
  await expect(bench.field('content')).toHaveValue('[welcome]');
  await expect(bench.field('path')).toHaveValue("variables('file')");
  await bench.run('Test');
  await expect(bench.result('Motd')).toContainText('Matches');
});

test('the form is locked while the text is faulty', async () => {
  const bench = await openSite('faulty.yaml', 'Page');
  await bench.typeAtEnd(' : ]');
  await expect(bench.form).toContainText('The form is locked');
  await expect(bench.form.locator('[inert]')).toBeVisible();
});
