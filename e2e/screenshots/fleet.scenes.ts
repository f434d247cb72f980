import { addReports, writeSite } from '../support/sample-fleet';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const app = sharedApp(async (home) => {
  const site = await writeSite(home);
  await addReports(home, 32, 26);
  return { args: [site] };
});

test('fleet', async () => {
  const { page } = app();
  await page.getByRole('button', { name: 'Fleet', exact: true }).click();
  await page.getByRole('gridcell', { name: 'nginx.conf on api-01' }).click();
  await expect(page.getByRole('region', { name: 'Details' })).toContainText('workers 16');
  await capture(app(), 'fleet');
});
