import { EditorPage } from '../console/editor-page';
import { SCHEMA } from '../console/console-page';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const app = sharedApp();

const SITE = `$schema: ${SCHEMA}
parameters:
  site:
    type: string
    defaultValue: field-notes
    description: The name of the site.
resources:
  - name: Site config
    type: DscConsole/File
    properties:
      path: "[path('/srv', parameters('site'), 'site.conf')]"
      content: "[format('name = {0}', parameters('site'))]"
`;

const WINGET = `# The tools of the design team
properties:
  configurationVersion: 0.2.0
  resources:
    - resource: Microsoft.WinGet.DSC/WinGetPackage
      id: Editor
      directives:
        description: Install the editor
      settings:
        id: Acme.Editor # Any version will do
        source: winget
    - resource: Acme.Editor.Dsc/Plugin
      dependsOn: [Editor]
      settings:
        Name: spelling
`;

/** Changing the theme briefly removes the highlighting of expressions. */
const coloured = (ui: EditorPage) => expect(ui.editor.getByText(/^format$/)).toBeVisible();

test('completion', async () => {
  const ui = new EditorPage(app());
  await ui.open('site.dsc.yaml', SITE);
  await ui.button('Hide the panel').click();
  await ui.typeAtEnd('      ');
  await capture(app(), 'completion', async () => {
    await coloured(ui);
    await ui.press('Escape', 'Control+Space');
    await expect(ui.page.locator('.suggest-details')).toBeVisible();
  });
  await ui.press('Escape');
});

test('hover and a change from outside', async () => {
  const ui = new EditorPage(app());
  await ui.open('shared.dsc.yaml', SITE);
  await ui.typeAtEnd("      mode: '0640'");
  await app().home.write('shared.dsc.yaml', SITE.replace('field-notes', 'field-guide'));
  await expect(ui.button('Keep my text')).toBeVisible();
  await capture(app(), 'outside-change', () => coloured(ui));
  await ui.button('Keep my text').click();
  await ui.goTo('[form');
  await capture(app(), 'hover', async () => {
    await coloured(ui);
    await ui.press('Escape', 'ControlOrMeta+K', 'ControlOrMeta+I');
    await expect(ui.hover).toContainText('field-notes');
  });
});

test('conversion', async () => {
  const ui = new EditorPage(app());
  await ui.open('design.winget', WINGET);
  await ui.button('Convert to DSC v3…').click();
  await expect(ui.dialog).toBeVisible();
  await capture(app(), 'conversion');
});
