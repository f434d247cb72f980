import { test } from '../support/test';
import { record } from './support/figures';
import { timeAfterClick } from './support/page-timing';

test('a full export of this machine', async ({ launch }) => {
  const { page } = await launch();
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await button('Export').click();

  const value = await timeAfterClick(button('Export this machine'), 'section [role=status]', 'instances tested');
  const from = await page.getByRole('region', { name: 'Document' }).getByRole('status').first().textContent();
  record('A full export, listed and tested', { value, unit: 'ms', atMost: 3000, from });
});
