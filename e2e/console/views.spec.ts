import { expect, sharedApp, test } from '../support/test';
import { withResources, writeScriptResource } from './script-resource';
import { documentWith, SCHEMA, ConsolePage } from './console-page';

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
  const ui = new ConsolePage(app());
  const inner = { $schema: SCHEMA, resources: [echo('Inner')] };
  const resources = [
    echo("[concat('Copy ', string(copyIndex()))]", 'x', { copy: { name: 'copies', count: 2 } }),
    { name: 'Group', type: 'Microsoft.DSC/Group', properties: inner },
    echo('Off', 'x', { condition: '[false()]' }),
    { name: 'Web server', type: 'Test/Restart', properties: { on: true } },
    { name: 'Switch', type: 'Old/Switch', properties: { on: true } },
  ];
  await ui.open('all.yaml', documentWith(resources, { outputs: { answer: { type: 'int', value: '[mul(6, 7)]' } } }));
  await ui.review();
  await ui.confirm();
  await expect(ui.problems).toContainText('No problems');

  await expect(ui.result('Copy 1').getByTitle('The member of a loop')).toHaveText('1');
  await expect(ui.result('Off')).toContainText('Skipped');
  await expect(ui.result('Switch').getByTitle('Run through Test/Adapter')).toBeVisible();
  await expect(ui.workPane).toContainText('Needs a restart: the service nginx');
  await expect(ui.page.getByRole('region', { name: 'Outputs' }).getByRole('definition')).toHaveText('42');
  await expect(ui.outlineItem('Inner')).toHaveAttribute('aria-level', '2');
  await expect(ui.result('Inner')).toBeVisible();
  await ui.result('Group').getByRole('button').press('ArrowLeft');
  await expect(ui.result('Inner')).toBeHidden();
  await app().expectAccessible();
});

test('an instance that is picked in one view is picked in all of them', async () => {
  const ui = new ConsolePage(app());
  const reference = `[reference(resourceId('${ECHO}', 'Second')).actualState.output]`;
  await ui.open(
    'linked.yaml',
    documentWith([echo('First'), echo('Second', 'b', { dependsOn: ['First'] }), echo('Third', reference)]),
  );
  await ui.run('Test');

  await ui.editor.getByText('Third').click();
  await expect(ui.outlineItem('Third')).toHaveAttribute('aria-selected', 'true');
  await expect(ui.result('Third').getByRole('button').first()).toHaveAttribute('aria-current', 'true');

  await ui.result('First').getByRole('button').first().click();
  await expect(ui.outlineItem('First')).toHaveAttribute('aria-selected', 'true');
  await expect(ui.page.locator('.active-line-number')).toHaveText('3');

  await ui.show('Graph');
  await expect(ui.graphNode('First').locator('[data-selected="true"]')).toBeVisible();
  await expect(ui.graphNode('Second').getByRole('img', { name: 'Matches' })).toBeVisible();
  await expect(ui.workPane.locator('.react-flow__edge-path')).toHaveCount(2);
  await expect(ui.workPane.locator('.react-flow__edge-path[style*="dasharray"]')).toHaveCount(1);
  await ui.graphNode('Second').click();
  await expect(ui.outlineItem('Second')).toHaveAttribute('aria-selected', 'true');
  await app().expectAccessible();

  await ui.button('Take the whole window').click();
  await expect(ui.editor).toBeHidden();
  await ui.button('Restore the panes').click();
  await expect(ui.editor).toBeVisible();
  await ui.show('Results');
});

test('the keyboard alone leads from the text to a view, and is left at the results of an apply', async () => {
  const ui = new ConsolePage(app());
  const { keyboard } = ui.page;
  await ui.open('keys.yaml', documentWith([echo('One')]));
  await keyboard.press('ControlOrMeta+Shift+G');
  await expect(ui.page.getByRole('tab', { name: 'Graph' })).toBeFocused();
  await keyboard.press('ArrowRight');
  await expect(ui.page.getByRole('tabpanel', { name: 'Watch' })).toContainText('Not watched');
  await app().expectAccessible();
  await ui.review();
  await ui.confirm();
  await expect(ui.page.getByRole('tab', { name: 'Results' })).toBeFocused();
});

test('results are stale while the text differs from what was run', async () => {
  const ui = new ConsolePage(app());
  await ui.open('stale.yaml', documentWith([echo('One')]));
  await ui.run('Test');
  await ui.typeAtEnd('#');
  await expect(ui.workPane).toContainText('stale');
  await app().expectAccessible();
  await ui.page.keyboard.press('ControlOrMeta+Z');
  await expect(ui.workPane).not.toContainText('stale');
});

test('of thousands of results only those in view are drawn, and the filter finds any of them', async () => {
  const ui = new ConsolePage(app());
  await ui.open(
    'many.yaml',
    documentWith([echo("[concat('Item ', string(copyIndex()))]", 'x', { copy: { name: 'items', count: 3000 } })]),
  );
  await ui.run('Test');
  await expect(ui.summary).toHaveText('All 3,000 match');
  const rows = ui.page.getByRole('group', { name: /^Item/ });
  expect(await rows.count()).toBeLessThan(60);
  await ui.page.getByRole('searchbox', { name: 'Filter results' }).fill('item 2999');
  await expect(rows).toHaveText([/Item 2999/]);
});

test('a pane stays as it was left when the app starts again', async ({ launch, folder }) => {
  const args = [await folder.write('one.yaml', documentWith([echo('One')]))];
  const first = await launch({ args });
  await new ConsolePage(first).button('Hide the panel').click();
  await expect(new ConsolePage(first).problems).toBeHidden();
  await first.electron.close();

  const ui = new ConsolePage(await launch({ args }));
  await expect(ui.outlineItem('One')).toBeVisible();
  await expect(ui.problems).toBeHidden();
  await ui.button('No problems').click();
  await expect(ui.problems).toBeVisible();
});
