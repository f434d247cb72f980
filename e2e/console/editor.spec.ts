import { SCHEMA } from './workbench';
import { writeManifest, writeSampleResources, shell } from '../support/sample-resources';
import { expect, sharedApp, test } from '../support/test';
import { Typist } from './typist';

const MARKUP = '**bold** ![picture](picture.png) <b>tag</b>';

const app = sharedApp(async (home) => {
  await writeSampleResources(home);
  const schema = { embedded: { properties: { text: { type: 'string', description: MARKUP } } } };
  await writeManifest(home, 'note', { type: 'Example/Note', get: shell('cat'), schema });
  return { env: { DSC_RESOURCE_PATH: home.path('resources') } };
});

const HEAD = `$schema: ${SCHEMA}
parameters:
  stage: { type: string, defaultValue: test }
resources:
  - name: Banner
    type: Example/Note
    properties:
      text: "[toUpper(parameters('stage'))]"
`;

test('an instance is written in YAML by accepting completions, from a schema that a command prints', async () => {
  const typist = new Typist(app());
  await typist.open('typed.yaml', HEAD);
  await typist.typeAtEnd('  - na');
  await typist.accept('name');
  await typist.type('Shop\n');
  await typist.type('ty');
  await typist.accept('type');
  await typist.type('web/si');
  await typist.accept('Example.Web/Site');
  await typist.type('\ndep');
  await typist.accept('dependsOn');
  await typist.accept('Banner');
  await typist.press('Enter', 'Backspace');
  await typist.type('properties:\nna');
  await typist.accept('name');
  await typist.type('"[conc');
  await typist.accept('concat');
  await expect(typist.signature).toContainText('concat(');
  await typist.type('param');
  await typist.accept('parameters');
  await typist.accept('stage');
  await typist.type(`'), '.example')]"\nsta`);
  await typist.accept('state');
  await typist.type('sto');
  await typist.accept('stopped');
  expect(await typist.saved('typed.yaml')).toBe(`${HEAD}  - name: Shop
    type: Example.Web/Site
    dependsOn:
      - "[resourceId('Example/Note', 'Banner')]"
    properties:
      name: "[concat(parameters('stage'), '.example')]"
      state: stopped`);
});

test('in JSON, completion works between quotes, in a group, and for an adapted type', async () => {
  const typist = new Typist(app());
  const around = (instance: string) =>
    `{ "$schema": "${SCHEMA}", "resources": [\n  { "type": "Microsoft.DSC/Group", "properties": { "$schema": "${SCHEMA}", "resources": [\n    { ${instance} }\n  ] } }\n] }\n`;
  await typist.open('typed.json', around('"name": "Hall", "type": "Scripts/Printer"'));
  await typist.goTo('Printer"');
  await typist.type(', "prop');
  await typist.accept('properties');
  await typist.accept('queue');
  await typist.type('"[toLo');
  await typist.accept('toLower');
  await typist.type("'A");
  expect(await typist.saved('typed.json')).toBe(
    around(`"name": "Hall", "type": "Scripts/Printer", "properties": {"queue": "[toLower('A')]"}`),
  );
});

test("hover gives an expression's value, and shows a manifest's words as plain text", async () => {
  const typist = new Typist(app());
  await typist.open('hover.yaml', HEAD);
  await typist
    .token('toUpper')
    .and(typist.page.getByText(/^toUpper$/))
    .hover();
  await expect(typist.hover).toContainText('"TEST"');
  await typist.press('Escape');
  await typist.token('text').hover();
  await expect(typist.hover).toContainText(MARKUP);
  await expect(typist.hover.locator('img, a[data-href], strong, b')).toHaveCount(0);
});

test('a function has a colour of its own in both themes', async () => {
  const typist = new Typist(app());
  await typist.open('colours.yaml', HEAD);
  await app().setTheme('dark');
  await expect(typist.token('toUpper')).toHaveCSS('color', 'rgb(207, 166, 255)');
  await app().setTheme('light');
  await expect(typist.token('toUpper')).toHaveCSS('color', 'rgb(122, 53, 196)');
});

test('a name leads to its declaration and its uses, and is renamed with them in one step', async () => {
  const typist = new Typist(app());
  await typist.open('names.yaml', HEAD);
  await typist.goTo("('sta");
  await typist.press('Shift+F12');
  await expect(typist.page.locator('.peekview-widget .ref-tree .monaco-list-row')).toHaveCount(2);
  await typist.press('Escape', 'F12');
  await expect(typist.page.locator('.line-numbers.active-line-number')).toHaveText('3');
  await typist.press('F2');
  await expect(typist.page.locator('.rename-input')).toBeFocused();
  await typist.type('tier\n');
  await expect(typist.editor).not.toContainText('stage');
  await expect(typist.page.getByText("If one sets 'stage', rename it there too.")).toBeVisible();
  expect(await typist.saved('names.yaml')).toBe(HEAD.replaceAll('stage', 'tier'));
  await typist.press('ControlOrMeta+Z');
  expect(await typist.saved('names.yaml')).toBe(HEAD);
});

test('a quick fix mends a misspelt function', async () => {
  const typist = new Typist(app());
  await typist.open('fix.yaml', HEAD.replace('toUpper', 'toUper'));
  await expect(typist.problems).toContainText('toUper');
  await typist.goTo('toUp');
  await typist.press('ControlOrMeta+.');
  await expect(typist.page.getByText("Change to 'toUpper'")).toBeVisible();
  await typist.press('Enter');
  await expect(typist.problems).toContainText('No problems');
  expect(await typist.saved('fix.yaml')).toBe(HEAD);
});

test('the menu of the editor covers the text beneath it', async () => {
  const { page, editor } = new Typist(app());
  await editor.click({ button: 'right' });
  await expect(page.locator('.monaco-menu-container .monaco-scrollable-element')).toHaveCSS(
    'background-color',
    /^rgb\(/,
  );
  await page.keyboard.press('Escape');
});
