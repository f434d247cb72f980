import { readFile } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { Workbench } from '../console/workbench';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const CONFIG = 'dsc-console-demo/site/site.conf';

const app = sharedApp();

test('history', async () => {
  const bench = new Workbench(app());
  await bench.open('web-site.dsc.yaml', await readFile(inProject('examples', 'web-site.dsc.yaml')));
  await bench.review();
  await bench.confirm();
  await bench.run('Test');
  await app().home.write(CONFIG, `${await app().home.read(CONFIG)}log_level = debug\n`);
  await app().home.write('dsc-console-demo/site/public/debug.html', '<h1>Debug</h1>\n');
  await bench.run('Test');
  await bench.review();
  await bench.confirm();

  await bench.page.keyboard.press('ControlOrMeta+4');
  await expect(bench.button('Save report')).toBeVisible();
  await capture(app(), 'history');
  await bench.button('Revert…').click();
  await expect(bench.dialog.locator('.view-lines')).toContainText('resources');
  await capture(app(), 'revert');
  await bench.button('Cancel').click();
  await bench.page.getByRole('option', { name: '2 of 7 differ' }).click();
  await bench.button('Compare').click();
  await expect(bench.page.getByRole('tabpanel', { name: 'Instances' })).toBeVisible();
  await capture(app(), 'compare');
});
