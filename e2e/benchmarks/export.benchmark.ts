import { test } from '../support/test';
import { record } from './support/figures';
import { timeAfterClick, whenDrawn } from './support/page-timing';

const STATUS = 'section [role=status]';

test('a full export of this machine', async ({ launch }) => {
  const { page } = await launch();
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await button('Export').click();

  // The test starts by itself as soon as the document is whole.
  const tested = whenDrawn(page, STATUS, 'instances tested');
  const value = await timeAfterClick(button('Export this machine'), STATUS, 'Testing against this machine');
  const exported = Date.now();
  const testing = (await tested) - exported;
  const from = await page.getByRole('region', { name: 'Document' }).getByRole('status').first().textContent();
  record('A full export', { value, unit: 'ms', atMost: 3000, from });
  record('The test that follows it', { value: testing, unit: 'ms' });
});
