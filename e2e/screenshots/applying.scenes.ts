import { chmod } from 'node:fs/promises';
import { shell } from '#testing/processes';
import { file } from '#testing/run';
import { documentWith, ConsolePage } from '../console/console-page';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const CONFIG = "resourceId('DscConsole/File', 'Site config')";
const SETTINGS = 'listen = 127.0.0.1:8080\n';
const RESOURCES = [
  file('site/site.conf', SETTINGS, { name: 'Site config' }),
  file('standby/site.conf', `[reference(${CONFIG}).content]`, { name: 'Standby config' }),
  shell('Reload the server', 'true', { condition: `[stateChanged(${CONFIG})]` }),
  file('site/robots.txt', 'User-agent: *\n', { name: 'Robots file' }),
];

const app = sharedApp();

test('what a plan touches', async () => {
  const { home } = app();
  const ui = new ConsolePage(app());
  const path = await home.write(
    'shop/app.ini',
    '[server]\nhost = 0.0.0.0\nport = 8080\nworkers = 4\n\n[log]\nlevel = info\n',
  );
  await chmod(path, 0o644);
  const resources = [
    { name: 'Port', type: 'DscConsole/Setting', properties: { path, section: 'server', key: 'port', value: 9090 } },
    { name: 'Log file', type: 'DscConsole/Line', properties: { path, line: 'file = /var/log/shop.log' } },
  ];
  await ui.open('shop.dsc.yaml', documentWith(resources));
  await ui.review();
  await capture(app(), 'plan-effects');
  await ui.button('Cancel').click();
  await ui.close('shop.dsc.yaml');
});

test('plan and watch', async () => {
  const { page, home } = app();
  const ui = new ConsolePage(app());
  const drift = () => home.write('site/site.conf', 'listen = 0.0.0.0:80\n');
  await drift();
  await home.write('standby/site.conf', SETTINGS);
  await ui.open('site.dsc.yaml', documentWith(RESOURCES));
  await ui.button('Hide the panel').click();
  await ui.review();
  await page.getByRole('checkbox', { name: 'Include Robots file' }).uncheck();
  await capture(app(), 'plan');
  await ui.button('Select all').click();
  await ui.confirm();

  await page.getByRole('tab', { name: 'Watch' }).click();
  let count = 0;
  const check = async () => {
    if (count > 0) await ui.button('Stop watching').click();
    await ui.button('Start watching').click();
    await expect(page.getByRole('tabpanel', { name: 'Watch' })).toContainText(`of ${++count} check`);
  };
  while (count < 4) await check();
  await drift();
  while (count < 6) await check();
  await ui.button('Stop watching').click();
  await ui.button('Remediate').click();
  await ui.button('Start watching').click();
  await ui.button('Watch and remediate').click();
  await expect(page.getByRole('status', { name: 'Compliance' })).toContainText('Remediated');
  await capture(app(), 'watch');
});
