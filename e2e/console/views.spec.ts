import { expect, sharedApp, test } from '../support/test';
import { withResources, writeScriptResource } from './script-resource';
import { documentWith, SCHEMA, Workbench } from './workbench';

const app = sharedApp(async (home) => {
  const restarted = `echo '{"on": true, "_restartRequired": [{"service": "nginx"}]}'`;
  await writeScriptResource(home, 'Test/Restart', { get: `echo '{"on": false}'`, set: restarted });
  await writeScriptResource(
    home,
    'Test/Adapter',
    { get: `echo '{"on": true}'`, set: 'cat' },
    {
      kind: 'adapter',
      adapter: { inputKind: 'single', list: { executable: 'sh', args: ['-c', `echo '${JSON.stringify(ADAPTED)}'`] } },
    },
  );
  return withResources(home);
});

const ADAPTED = {
  type: 'Old/Switch',
  kind: 'resource',
  version: '1.0.0',
  capabilities: ['get', 'set'],
  path: '',
  directory: '',
  implementedAs: 'script',
  properties: ['on'],
  requireAdapter: 'Test/Adapter',
};
const ECHO = 'Microsoft.DSC.Debug/Echo';
const echo = (name: string, output = name, rest = {}) => ({ name, type: ECHO, ...rest, properties: { output } });

test('loops, groups, skipped instances, outputs, restarts and adapted resources all show in the results', async () => {
  const bench = new Workbench(app());
  const inner = { $schema: SCHEMA, resources: [echo('Inner')] };
  const resources = [
    echo("[concat('Copy ', string(copyIndex()))]", 'x', { copy: { name: 'copies', count: 2 } }),
    { name: 'Group', type: 'Microsoft.DSC/Group', properties: inner },
    echo('Off', 'x', { condition: '[false()]' }),
    { name: 'Web server', type: 'Test/Restart', properties: { on: true } },
    { name: 'Switch', type: 'Old/Switch', properties: { on: true } },
  ];
  await bench.open('all.yaml', documentWith(resources, { outputs: { answer: { type: 'int', value: '[mul(6, 7)]' } } }));
  await bench.review();
  await bench.confirm();
  await expect(bench.problems).toContainText('No problems');

  await expect(bench.result('Copy 1').getByTitle('The member of a loop')).toHaveText('1');
  await expect(bench.result('Off')).toContainText('Skipped');
  await expect(bench.result('Switch').getByTitle('Run through Test/Adapter')).toBeVisible();
  await expect(bench.workPane).toContainText('Needs a restart: the service nginx');
  await expect(bench.page.getByRole('region', { name: 'Outputs' }).getByRole('definition')).toHaveText('42');
  await expect(bench.outlineItem('Inner')).toHaveAttribute('aria-level', '2');
  await expect(bench.result('Inner')).toBeVisible();
  await bench.result('Group').getByRole('button').press('ArrowLeft');
  await expect(bench.result('Inner')).toBeHidden();
  await app().expectAccessible();
});

test('an instance that is picked in one view is picked in all of them', async () => {
  const bench = new Workbench(app());
  const reference = `[reference(resourceId('${ECHO}', 'Second')).actualState.output]`;
  await bench.open(
    'linked.yaml',
    documentWith([echo('First'), echo('Second', 'b', { dependsOn: ['First'] }), echo('Third', reference)]),
  );
  await bench.run('Test');

  await bench.editor.getByText('Third').click();
  await expect(bench.outlineItem('Third')).toHaveAttribute('aria-selected', 'true');
  await expect(bench.result('Third').getByRole('button').first()).toHaveAttribute('aria-current', 'true');

  await bench.result('First').getByRole('button').first().click();
  await expect(bench.outlineItem('First')).toHaveAttribute('aria-selected', 'true');
  await expect(bench.page.locator('.active-line-number')).toHaveText('3');

  await bench.show('Graph');
  await expect(bench.graphNode('First').locator('[data-selected="true"]')).toBeVisible();
  await expect(bench.graphNode('Second').getByRole('img', { name: 'Matches' })).toBeVisible();
  await expect(bench.workPane.locator('.react-flow__edge-path')).toHaveCount(2);
  await expect(bench.workPane.locator('.react-flow__edge-path[style*="dasharray"]')).toHaveCount(1);
  await bench.graphNode('Second').click();
  await expect(bench.outlineItem('Second')).toHaveAttribute('aria-selected', 'true');
  await app().expectAccessible();

  await bench.button('Take the whole window').click();
  await expect(bench.editor).toBeHidden();
  await bench.button('Restore the panes').click();
  await expect(bench.editor).toBeVisible();
  await bench.show('Results');
});

test('the keyboard alone leads from the text to a view, and is left at the results of an apply', async () => {
  const bench = new Workbench(app());
  const { keyboard } = bench.page;
  await bench.open('keys.yaml', documentWith([echo('One')]));
  await keyboard.press('ControlOrMeta+Shift+G');
  await expect(bench.page.getByRole('tab', { name: 'Graph' })).toBeFocused();
  await keyboard.press('ArrowRight');
  await expect(bench.page.getByRole('tabpanel', { name: 'Watch' })).toContainText('Not watched');
  await app().expectAccessible();
  await bench.review();
  await bench.confirm();
  await expect(bench.page.getByRole('tab', { name: 'Results' })).toBeFocused();
});

test('results are stale while the text differs from what was run', async () => {
  const bench = new Workbench(app());
  await bench.open('stale.yaml', documentWith([echo('One')]));
  await bench.run('Test');
  await bench.typeAtEnd('#');
  await expect(bench.workPane).toContainText('stale');
  await app().expectAccessible();
  await bench.page.keyboard.press('ControlOrMeta+Z');
  await expect(bench.workPane).not.toContainText('stale');
});

test('of thousands of results only those in view are drawn, and the filter finds any of them', async () => {
  const bench = new Workbench(app());
  await bench.open(
    'many.yaml',
    documentWith([echo("[concat('Item ', string(copyIndex()))]", 'x', { copy: { name: 'items', count: 3000 } })]),
  );
  await bench.run('Test');
  await expect(bench.summary).toHaveText('All 3,000 match');
  const rows = bench.page.getByRole('group', { name: /^Item/ });
  expect(await rows.count()).toBeLessThan(60);
  await bench.page.getByRole('searchbox', { name: 'Filter results' }).fill('item 2999');
  await expect(rows).toHaveText([/Item 2999/]);
});

test('a pane stays as it was left when the app starts again', async ({ launch, folder }) => {
  const args = [await folder.write('one.yaml', documentWith([echo('One')]))];
  const first = await launch({ args });
  await new Workbench(first).button('Hide the panel').click();
  await expect(new Workbench(first).problems).toBeHidden();
  await first.electron.close();

  const bench = new Workbench(await launch({ args }));
  await expect(bench.outlineItem('One')).toBeVisible();
  await expect(bench.problems).toBeHidden();
  await bench.button('No problems').click();
  await expect(bench.problems).toBeVisible();
});
