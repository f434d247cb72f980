import { cp } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { ScopesDesk } from '../console/scopes-desk';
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
  const desk = new ScopesDesk(app());
  await desk.showParameters();
  await desk.button('Hide the panel').click();
  await desk.pick('Node', 'web04');
  await desk.page.getByRole('switch', { name: 'enableWaf' }).check();
  await expect(desk.outlineItem('No firewall rules')).toContainText('off');
  await capture(app(), 'parameters');
});

test('scopes', async () => {
  const desk = new ScopesDesk(app());
  await desk.showScopes('Layers');
  await desk.pick('Node', 'web01');
  await capture(app(), 'layers');
  await desk.showScopes('Nodes');
  await capture(app(), 'nodes');
  await desk.showScopes('Rollout');
  await capture(app(), 'rollout');
  await desk.planRollout('enableWaf', 'Turn on…', 'Environment/Production');
  await capture(app(), 'promote');
  await desk.button('Cancel').click();
});

test('secrets', async () => {
  await app().page.keyboard.press('ControlOrMeta+,');
  await app().page.getByRole('group', { name: 'deploy_key' }).scrollIntoViewIfNeeded();
  await capture(app(), 'secrets');
});
