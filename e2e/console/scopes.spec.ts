import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { expect, sharedApp, test } from '../support/test';
import { ScopesPage } from './scopes-page';
import { documentWith } from './console-page';

const app = sharedApp(async (home) => {
  await cp(inProject('examples', 'canary'), home.path('site'), { recursive: true });
  return { args: [home.path('site', 'gateway.dsc.yaml')], env: { DSC_SECRET_deploy: 'from-the-environment' } };
});

test('a flag that is off everywhere goes on for one ring, is promoted, and is rolled back', async () => {
  test.slow();
  const { home } = app();
  const ui = new ScopesPage(app());
  const ring = await home.read('site/Canary/early-access/parameters.yaml');
  const production = await home.read('site/Environment/Production/parameters.yaml');

  /** A folder stands in for each node. */
  async function appliedOn(node: string) {
    await ui.showParameters();
    await ui.pick('Node', node);
    await ui.field('demoFolder').fill(home.path(node));
    await ui.review();
    await ui.confirm();
    await expect(ui.summary).toContainText('changed');
    const config = await home.read(`${node}/gateway/gateway.conf`);
    return { waf: /waf = (\w+)/.exec(config)?.[1], rules: existsSync(home.path(node, 'gateway', 'waf.rules')) };
  }
  const [OFF, ON] = [
    { waf: 'false', rules: false },
    { waf: 'true', rules: true },
  ];

  await test.step('off everywhere', async () => {
    await ui.showScopes('Rollout');
    await expect(ui.flag('enableWaf').getByRole('status')).toHaveText('Off everywhere');
    expect(await appliedOn('web01')).toEqual(OFF);
  });

  await test.step('on for the ring', async () => {
    await ui.planRollout('enableWaf', 'Turn on…', 'Canary/early-access');
    await expect(ui.changingNodes).toHaveText('web01');
    await expect(ui.dialog.getByRole('listitem')).toContainText([
      /changesGateway config/,
      /turns onFirewall rules/,
      /turns offNo firewall/,
    ]);
    await app().expectAccessible();
    expect(await home.read('site/Canary/early-access/parameters.yaml')).toBe(ring);
    await ui.button('Turn on for 1 node').click();
    await expect(ui.flag('enableWaf').getByRole('img', { name: /: on$/ })).toHaveText(['web01']);
    await app().expectAccessible();
    expect([await appliedOn('web01'), await appliedOn('web02')]).toEqual([ON, OFF]);
  });

  await test.step('promoted', async () => {
    await ui.planRollout('enableWaf', 'Promote…', 'Environment/Production');
    await expect(ui.changingNodes).toHaveText('web02web03web04');
    await ui.button('Turn on for 3 nodes').click();
    await expect(ui.flag('enableWaf').getByRole('status')).toHaveText('On for 4 of 6 nodes');
    expect(await appliedOn('web02')).toEqual(ON);
  });

  await test.step('rolled back, with the layers as they were', async () => {
    await ui.planRollout('enableWaf', 'Roll back…');
    await ui.button('Turn off for 4 nodes').click();
    await expect(ui.flag('enableWaf').getByRole('status')).toHaveText('Off everywhere');
    expect([await appliedOn('web01'), await appliedOn('web02')]).toEqual([OFF, OFF]);
    expect(await home.read('site/Canary/early-access/parameters.yaml')).toBe(ring);
    expect(await home.read('site/Environment/Production/parameters.yaml')).toBe(production);
  });
});

test('the form says where each value is from, and a switch shows in the outline at once', async () => {
  const ui = new ScopesPage(app());
  await ui.showParameters();
  await ui.pick('Node', 'web04');
  await expect(ui.parameter('port')).toContainText('Environment/Production');
  await expect(ui.parameter('limits')).toContainText('memoryMbfrom Node/web04');
  await expect(ui.outlineItem('Firewall rules')).toContainText('off');
  await ui.page.getByRole('switch', { name: 'enableWaf' }).check();
  await expect(ui.outlineItem('Firewall rules')).not.toContainText('off');
  await expect(ui.parameter('enableWaf')).toContainText('This run');
  await ui.field('port').fill('0');
  await expect(ui.parameter('port').getByRole('alert')).toContainText('at least 1');
  await app().expectAccessible();
  await ui.button('Reset all').click();
  await expect(ui.field('port')).toHaveValue('443');
});

test('layers, scope types and tags are edited in place', async () => {
  const { home, page } = app();
  const ui = new ScopesPage(app());
  await ui.showScopes('Layers');
  await ui.pick('Node', 'web03');
  await ui.button('limits.workers in Node/web03: not set').click();
  await ui.field('Value').fill('16');
  await page.keyboard.press('Enter');
  await expect(ui.button('limits.workers in Node/web03: 16, wins')).toBeVisible();
  await expect(ui.button('limits.workers in Environment/Production: 8, loses')).toBeVisible();
  expect(await home.read('site/Node/web03/parameters.yaml')).toBe('parameters:\n  limits:\n    workers: 16\n');
  await app().expectAccessible();

  await ui.showScopes('Nodes');
  await ui.enter('New scope type', 'Region');
  await ui.enter('New node', 'db01');
  await ui.enter('Region of db01', 'north');
  await expect
    .poll(() => home.read('site/dsc-console.yaml'))
    .toMatch(/# From broad.*Canary, Region\].*db01:\s+\{? ?Region: north/s);
  await app().expectAccessible();
});

test('a layer that something else changes shows at once', async () => {
  const ui = new ScopesPage(app());
  await ui.showScopes('Rollout');
  await app().home.write('site/Node/web02/parameters.yaml', 'parameters:\n  enableWaf: true\n');
  await expect(ui.flag('enableWaf').getByRole('img', { name: /: on$/ })).toHaveText(['web02']);
});

test('a misspelt flag stops the run, and is marked in its file', async () => {
  const { home, page } = app();
  const ui = new ScopesPage(app());
  await home.write('site/Node/web04/parameters.yaml', 'parameters:\n  enableWfa: true\n');
  await ui.showParameters();
  await ui.pick('Node', 'web04');
  await ui.run('Test');
  await expect(ui.workPane).toContainText("Did you mean 'enableWaf'?");
  await ui.showScopes('Problems');
  await page.getByRole('button', { name: /web04.parameters\.yaml:2:3/ }).click();
  await expect(ui.problems).toContainText("Did you mean 'enableWaf'?");
  await expect(ui.button('Test')).toBeHidden();
});

test('a run asks for what is missing, and a saved file has no secure value', async () => {
  const { home, page } = app();
  const ui = new ScopesPage(app());
  const content = "[concat(parameters('user'), ' ', parameters('password'), ' ', secret('deploy'))]";
  await ui.open(
    'login.dsc.yaml',
    documentWith([{ name: 'Login', type: 'DscConsole/File', properties: { path: home.path('login'), content } }], {
      parameters: { user: { type: 'string' }, password: { type: 'secureString' } },
    }),
  );
  await ui.button('Apply…').click();
  await ui.dialog.getByRole('textbox', { name: 'user' }).fill('admin');
  await ui.dialog.getByRole('textbox', { name: 'password' }).fill('typed-marker');
  await app().expectAccessible();
  await page.keyboard.press('Enter');
  await ui.confirm();
  await expect.poll(() => home.read('login').catch(String)).toBe('admin typed-marker from-the-environment');

  await ui.showParameters();
  await app().answerSaveDialog(home.path('saved.yaml'));
  await ui.button('Save these values as a file…').click();
  await expect.poll(() => home.read('saved.yaml').catch(String)).toBe('parameters:\n  user: admin\n');
  await ui.button('Reset all').click();
  await app().answerOpenDialog(home.path('saved.yaml'));
  await ui.button('Use a file…').click();
  await expect(ui.parameter('user')).toContainText('saved.yaml');
  await expect(ui.parameter('password')).toContainText('No value');
});

test('Settings names the secrets, and says why none can be stored', async () => {
  const { page } = app();
  await page.keyboard.press('ControlOrMeta+,');
  const secrets = page.getByRole('region', { name: 'Secrets' });
  await expect(secrets.getByRole('group', { name: 'deploy' })).toContainText('env');
  await expect(secrets).toContainText('There is no keychain');
  await expect(secrets.getByRole('button', { name: 'Add a secret…' })).toBeDisabled();
  expect(await app().evaluateInMain(() => process.env.DSC_SECRET_deploy)).toBeUndefined();
});
