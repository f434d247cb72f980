import { echo } from '#testing/run';
import { documentWith, ConsolePage } from './console-page';
import { shell, writeSampleResources } from '../support/sample-resources';
import { expect, sharedApp, test } from '../support/test';

test.describe.configure({ mode: 'serial' });

const RESOLVER = { $schema: 'any', type: 'Example/Baseline', version: '1.0.0', resolve: shell('. ./resolve.sh') };

const app = sharedApp(async (home) => {
  await writeSampleResources(home);
  await home.write('resources/baseline.dsc.extension.json', JSON.stringify(RESOLVER));
  await home.write('resources/resolve.sh', 'sed s/draft/final/');
  return { env: { DSC_RESOURCE_PATH: home.path('resources') } };
});

const ui = () => new ConsolePage(app());
const showTab = (name: string) => app().page.getByRole('tab', { name }).click();

async function tryType(type: string) {
  await ui().button('Resources').click();
  await app().page.getByRole('searchbox', { name: 'Search types' }).fill(type);
  await app().page.getByRole('treeitem').first().click();
  await showTab('Try it');
}

test('the resolved document is shown without its secrets, and a resolver that crashes is named', async () => {
  const parameters = { word: { type: 'secureString', defaultValue: 'walnut' } };
  await ui().open('site.dsc.yaml', documentWith([echo('Banner', 'draft')], { parameters }));
  await showTab('Resolved');
  const pane = app().page.getByRole('tabpanel', { name: 'Resolved' });
  await ui().button('Resolve').click();
  await expect(pane).toContainText(/output:\sfinal/);
  await expect(pane).toContainText('<secureValue>');
  await expect(pane).not.toContainText('walnut');
  await app().expectAccessible();

  await app().home.write('resources/resolve.sh', 'kill -9 $$');
  await ui().button('Resolve again').click();
  await expect(pane.getByRole('alert')).toContainText("Example/Baseline: 'sh' was ended by the signal SIGKILL");
  await ui().close('site.dsc.yaml');
});

test('an open manifest has its problems and completion, and nothing to run', async () => {
  await ui().open('a.dsc.resource.yaml', '$schema: any\ntype: Lab/A\nversoin: 1.0.0\nget:\n  executable: sh\n  ');
  await expect(ui().problems).toContainText("The key 'versoin' is not known");
  await expect(ui().button('Apply…')).toBeHidden();
  await ui().typeAtEnd('inp');
  await app()
    .page.getByRole('option', { name: /^input/ })
    .waitFor();
  await app().page.keyboard.press('Enter');
  await expect(app().page.getByRole('option', { name: /^stdin/ })).toBeVisible();
  await app().page.keyboard.press('Enter');
  await expect(ui().editor).toContainText(/input:\sstdin/);
  await app().page.keyboard.press('ControlOrMeta+S');
  await app().expectAccessible();
});

test('a tried operation shows its command, input, output, exit code and time, but no secret', async () => {
  await tryType('Example.Web/Site');
  await app().page.getByRole('textbox', { name: 'name', exact: true }).fill('intranet');
  await app().page.getByRole('textbox', { name: 'password', exact: true }).fill('typed-password');
  await ui().button('Get').click();
  await showTab('Commands');
  await expect(app().page.getByRole('region', { name: 'Commands' }).getByRole('definition')).toHaveText([
    /\/sh -c 'cat > /,
    '0',
    /^[\d.]+ m?s$/,
    '{"name":"intranet","password":"<secureValue>"}',
    '{"name":"intranet","state":"stopped","id":1,"password":"<secureValue>"}',
    app().home.path('resources'),
  ]);
  await expect(app().page.getByRole('region', { name: 'Commands' })).not.toContainText('-password');
  await app().expectAccessible();
});

test('an operation that failed shows its call too', async () => {
  await tryType('Example.Faulty/Crash');
  await ui().button('Get').click();
  await showTab('Commands');
  await expect(app().page.getByRole('region', { name: 'Commands' })).toContainText(/Exit code3.*Waiting for the lock/);
});
