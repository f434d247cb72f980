import { cp } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { ScopesPage } from '../console/scopes-page';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const app = sharedApp(async (home) => {
  await cp(inProject('examples', 'canary'), home.path('gateways'), { recursive: true });
  return {
    args: [home.path('gateways'), home.path('gateways', 'gateway.dsc.yaml')],
    env: { PATH: '/usr/bin:/bin', TERM: 'xterm', DSC_SECRET_deploy_key: 'example' },
  };
});

test('parameters', async () => {
  const ui = new ScopesPage(app());
  await ui.showParameters();
  await ui.button('Hide the panel').click();
  await ui.pick('Node', 'web04');
  await ui.page.getByRole('switch', { name: 'enableWaf' }).check();
  await expect(ui.outlineItem('No firewall rules')).toContainText('off');
  await capture(app(), 'parameters');
});

test('scopes', async () => {
  const ui = new ScopesPage(app());
  await ui.showScopes('Layers');
  await ui.pick('Node', 'web01');
  await capture(app(), 'layers');
  await ui.showScopes('Nodes');
  await capture(app(), 'nodes');
  await ui.showScopes('Rollout');
  await capture(app(), 'rollout');
  await ui.planRollout('enableWaf', 'Turn on…', 'Environment/Production');
  await capture(app(), 'promote');
  await ui.button('Cancel').click();
});

test('secrets', async () => {
  await app().page.keyboard.press('ControlOrMeta+,');
  await app().page.getByRole('group', { name: 'deploy_key' }).scrollIntoViewIfNeeded();
  await capture(app(), 'secrets');
});
