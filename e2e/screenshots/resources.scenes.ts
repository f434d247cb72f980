import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const app = sharedApp();

test('resources', async () => {
  const { page, home } = app();
  await page.getByRole('button', { name: 'Resources', exact: true }).click();
  await page
    .getByRole('treeitem')
    .filter({ has: page.getByText(/^(DscConsole\/)?File$/) })
    .click();
  await expect(page.getByRole('main')).toContainText('content');
  await capture(app(), 'resources');

  await page.getByRole('tab', { name: 'Try it' }).click();
  await page.getByRole('textbox', { name: 'path', exact: true }).fill('~/motd');
  await home.write('motd', 'Welcome to web-01\n');
  await page.getByRole('textbox', { name: 'content', exact: true }).fill('Authorized use only\n');
  await page.getByRole('button', { name: 'Test', exact: true }).click();
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('Differs');
  await capture(app(), 'resources-try');
});
