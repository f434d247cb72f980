import { Typist } from '../console/typist';
import { SCHEMA } from '../console/workbench';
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

/** A change of theme takes the colours of expressions away for a moment. */
const coloured = (typist: Typist) => expect(typist.editor.getByText(/^format$/)).toBeVisible();

test('completion', async () => {
  const typist = new Typist(app());
  await typist.open('site.dsc.yaml', SITE);
  await typist.button('Hide the panel').click();
  await typist.typeAtEnd('      ');
  await capture(app(), 'completion', async () => {
    await coloured(typist);
    await typist.press('Escape', 'Control+Space');
    await expect(typist.page.locator('.suggest-details')).toBeVisible();
  });
  await typist.press('Escape');
});

test('hover and a change from outside', async () => {
  const typist = new Typist(app());
  await typist.open('shared.dsc.yaml', SITE);
  await typist.typeAtEnd("      mode: '0640'");
  await app().home.write('shared.dsc.yaml', SITE.replace('field-notes', 'field-guide'));
  await expect(typist.button('Keep my text')).toBeVisible();
  await capture(app(), 'outside-change', () => coloured(typist));
  await typist.button('Keep my text').click();
  await typist.goTo('[form');
  await capture(app(), 'hover', async () => {
    await coloured(typist);
    await typist.press('Escape', 'ControlOrMeta+K', 'ControlOrMeta+I');
    await expect(typist.hover).toContainText('field-notes');
  });
});

test('conversion', async () => {
  const typist = new Typist(app());
  await typist.open('design.winget', WINGET);
  await typist.button('Convert to DSC v3…').click();
  await expect(typist.dialog).toBeVisible();
  await capture(app(), 'conversion');
});
