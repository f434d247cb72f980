import { lacksPowerShell, powerShellEnv, SITE_MODULE, writeModule } from '#testing/powershell';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

test.skip(lacksPowerShell, 'It needs PowerShell.');

const app = sharedApp(async (home) => {
  await writeModule(home, 'Contoso.Web', SITE_MODULE);
  return { env: powerShellEnv(home) };
});

test('powershell', async () => {
  const { page } = app();
  await page.getByRole('button', { name: 'Resources', exact: true }).click();
  await page.getByRole('searchbox', { name: 'Search types' }).fill('Site');
  await page.getByRole('treeitem').filter({ hasText: 'Contoso.Web' }).click();
  await expect(page.getByRole('main')).toContainText('The port on which it listens.');
  await capture(app(), 'powershell');
});
