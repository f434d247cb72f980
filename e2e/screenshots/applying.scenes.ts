import { shell } from '#testing/processes';
import { file } from '#testing/run';
import { documentWith, Workbench } from '../console/workbench';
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

test('plan and watch', async () => {
  const { page, home } = app();
  const bench = new Workbench(app());
  const drift = () => home.write('site/site.conf', 'listen = 0.0.0.0:80\n');
  await drift();
  await home.write('standby/site.conf', SETTINGS);
  await bench.open('site.dsc.yaml', documentWith(RESOURCES));
  await bench.button('Hide the panel').click();
  await bench.review();
  await page.getByRole('checkbox', { name: 'Include Robots file' }).uncheck();
  await capture(app(), 'plan');
  await bench.button('Select all').click();
  await bench.confirm();

  await page.getByRole('tab', { name: 'Watch' }).click();
  let count = 0;
  const check = async () => {
    if (count > 0) await bench.button('Stop watching').click();
    await bench.button('Start watching').click();
    await expect(page.getByRole('tabpanel', { name: 'Watch' })).toContainText(`of ${++count} check`);
  };
  while (count < 4) await check();
  await drift();
  while (count < 6) await check();
  await bench.button('Stop watching').click();
  await bench.button('Remediate').click();
  await bench.button('Start watching').click();
  await bench.button('Watch and remediate').click();
  await expect(page.getByRole('status', { name: 'Compliance' })).toContainText('Remediated');
  await capture(app(), 'watch');
});
