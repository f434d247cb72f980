import { SCHEMA } from './console-page';
import { writeManifest, writeSampleResources, shell } from '../support/sample-resources';
import { expect, sharedApp, test } from '../support/test';
import { EditorPage } from './editor-page';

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
  const ui = new EditorPage(app());
  await ui.open('typed.yaml', HEAD);
  await ui.typeAtEnd('  - na');
  await ui.accept('name');
  await ui.type('Shop\n');
  await ui.type('ty');
  await ui.accept('type');
  await ui.type('web/si');
  await ui.accept('Example.Web/Site');
  await ui.type('\ndep');
  await ui.accept('dependsOn');
  await ui.accept('Banner');
  await ui.press('Enter', 'Backspace');
  await ui.type('properties:\nna');
  await ui.accept('name');
  await ui.type('"[conc');
  await ui.accept('concat');
  await expect(ui.signature).toContainText('concat(');
  await ui.type('param');
  await ui.accept('parameters');
  await ui.accept('stage');
  await ui.type(`'), '.example')]"\nsta`);
  await ui.accept('state');
  await ui.type('sto');
  await ui.accept('stopped');
  expect(await ui.saved('typed.yaml')).toBe(`${HEAD}  - name: Shop
    type: Example.Web/Site
    dependsOn:
      - "[resourceId('Example/Note', 'Banner')]"
    properties:
      name: "[concat(parameters('stage'), '.example')]"
      state: stopped`);
});

test('in JSON, completion works between quotes, in a group, and for an adapted type', async () => {
  const ui = new EditorPage(app());
  const around = (instance: string) =>
    `{ "$schema": "${SCHEMA}", "resources": [\n  { "type": "Microsoft.DSC/Group", "properties": { "$schema": "${SCHEMA}", "resources": [\n    { ${instance} }\n  ] } }\n] }\n`;
  await ui.open('typed.json', around('"name": "Hall", "type": "Scripts/Printer"'));
  await ui.goTo('Printer"');
  await ui.type(', "prop');
  await ui.accept('properties');
  await ui.accept('queue');
  await ui.type('"[toLo');
  await ui.accept('toLower');
  await ui.type("'A");
  expect(await ui.saved('typed.json')).toBe(
    around(`"name": "Hall", "type": "Scripts/Printer", "properties": {"queue": "[toLower('A')]"}`),
  );
});

test("hover gives an expression's value, and shows a manifest's words as plain text", async () => {
  const ui = new EditorPage(app());
  await ui.open('hover.yaml', HEAD);
  await ui
    .token('toUpper')
    .and(ui.page.getByText(/^toUpper$/))
    .hover();
  await expect(ui.hover).toContainText('"TEST"');
  await ui.press('Escape');
  await ui.token('text').hover();
  await expect(ui.hover).toContainText(MARKUP);
  await expect(ui.hover.locator('img, a[data-href], strong, b')).toHaveCount(0);
});

test('a function has a colour of its own in both themes', async () => {
  const ui = new EditorPage(app());
  await ui.open('colours.yaml', HEAD);
  await app().setTheme('dark');
  await expect(ui.token('toUpper')).toHaveCSS('color', 'rgb(207, 166, 255)');
  await app().setTheme('light');
  await expect(ui.token('toUpper')).toHaveCSS('color', 'rgb(122, 53, 196)');
});

test('a name leads to its declaration and its uses, and is renamed with them in one step', async () => {
  const ui = new EditorPage(app());
  await ui.open('names.yaml', HEAD);
  await ui.goTo("('sta");
  await ui.press('Shift+F12');
  await expect(ui.page.locator('.peekview-widget .ref-tree .monaco-list-row')).toHaveCount(2);
  await ui.press('Escape', 'F12');
  await expect(ui.page.locator('.line-numbers.active-line-number')).toHaveText('3');
  await ui.press('F2');
  await expect(ui.page.locator('.rename-input')).toBeFocused();
  await ui.type('tier\n');
  await expect(ui.editor).not.toContainText('stage');
  await expect(ui.page.getByText("If one sets 'stage', rename it there too.")).toBeVisible();
  expect(await ui.saved('names.yaml')).toBe(HEAD.replaceAll('stage', 'tier'));
  await ui.press('ControlOrMeta+Z');
  expect(await ui.saved('names.yaml')).toBe(HEAD);
});

test('a quick fix mends a misspelt function', async () => {
  const ui = new EditorPage(app());
  await ui.open('fix.yaml', HEAD.replace('toUpper', 'toUper'));
  await expect(ui.problems).toContainText('toUper');
  await ui.goTo('toUp');
  await ui.press('ControlOrMeta+.');
  await expect(ui.page.getByText("Change to 'toUpper'")).toBeVisible();
  await ui.press('Enter');
  await expect(ui.problems).toContainText('No problems');
  expect(await ui.saved('fix.yaml')).toBe(HEAD);
});

test('the menu of the editor covers the text beneath it', async () => {
  const { page, editor } = new EditorPage(app());
  await editor.click({ button: 'right' });
  await expect(page.locator('.monaco-menu-container .monaco-scrollable-element')).toHaveCSS(
    'background-color',
    /^rgb\(/,
  );
  await page.keyboard.press('Escape');
});
