import { ConsolePage } from '../console/console-page';
import { expect, test } from '../support/test';
import { documentOfTree } from './support/documents';
import { record } from './support/figures';
import { timeAfterClick } from './support/page-timing';

test('the graph of 1,000 instances', async ({ launch }) => {
  const ui = new ConsolePage(await launch());
  await ui.open('large.yaml', documentOfTree(1000));
  await expect(ui.problems).toContainText('No problems');

  const value = await timeAfterClick(ui.page.getByRole('tab', { name: 'Graph' }), '.react-flow__edge');
  record('1,000 instances: graph drawn', { value, unit: 'ms', atMost: 2000 });
});
