import { readFile } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { ConsolePage } from '../console/console-page';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const CONFIG = 'dsc-console-demo/site/site.conf';

const app = sharedApp();

test('history', async () => {
  const ui = new ConsolePage(app());
  await ui.open('web-site.dsc.yaml', await readFile(inProject('examples', 'web-site.dsc.yaml')));
  await ui.review();
  await ui.confirm();
  await ui.run('Test');
  await app().home.write(CONFIG, `${await app().home.read(CONFIG)}log_level = debug\n`);
  await app().home.write('dsc-console-demo/site/public/debug.html', '<h1>Debug</h1>\n');
  await ui.run('Test');
  await ui.review();
  await ui.confirm();

  await ui.page.keyboard.press('ControlOrMeta+4');
  await expect(ui.button('Save report')).toBeVisible();
  await capture(app(), 'history');
  await app().home.write('dsc-console-demo/site/public/debug.html', '<h1>Mine</h1>\n');
  await ui.button('Revert…').click();
  await expect(ui.dialog.locator('.view-lines')).toContainText('resources');
  await capture(app(), 'revert');
  await ui.button('Cancel').click();
  await ui.page.getByRole('option', { name: '2 of 7 differ' }).click();
  await ui.button('Compare').click();
  await expect(ui.page.getByRole('tabpanel', { name: 'Instances' })).toBeVisible();
  await capture(app(), 'compare');
});
