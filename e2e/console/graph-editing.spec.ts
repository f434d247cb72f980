import { expect, sharedApp, test } from '../support/test';
import { FormBench } from './form-bench';
import { documentWith, SCHEMA } from './workbench';

const app = sharedApp();
const ECHO = 'Microsoft.DSC.Debug/Echo';
const echo = (name: string, output = name, rest = {}) => ({ name, type: ECHO, ...rest, properties: { output } });

const TEXT = documentWith([
  echo('First'),
  echo('Second', 'b', { dependsOn: ['First'] }),
  echo('Third', `[reference(resourceId('${ECHO}', 'Second')).actualState.output]`),
  { name: 'Box', type: 'Microsoft.DSC/Group', properties: { $schema: SCHEMA, resources: [echo('Inner')] } },
]);

async function openGraph(name: string) {
  const bench = new FormBench(app());
  await app().resize(1360, 820);
  await bench.open(name, TEXT);
  await bench.show('Graph');
  await expect(bench.edges).toHaveCount(2);
  return bench;
}

test('a dragged edge becomes a dependency without the view moving, and one undo takes it away', async () => {
  const bench = await openGraph('drag.yaml');
  const viewport = bench.workPane.locator('.react-flow__viewport');
  await bench.graphNode('First').click();
  const view = await viewport.getAttribute('style');
  await bench.dragEdge('First', 'Third');
  await expect(bench.edges).toHaveCount(3);
  await bench.expectSaved('drag.yaml', /name: Third\n.*\n +dependsOn:\n +- First\n/);
  await expect(viewport).toHaveAttribute('style', view ?? '');
  await bench.undo();
  await bench.expectSaved('drag.yaml', TEXT);
});

test('an edge that would close a cycle is refused, and the cycle is shown', async () => {
  const bench = await openGraph('cycle.yaml');
  await bench.dragEdge('Third', 'First');
  await expect(bench.workPane.getByRole('alert')).toContainText("'First' → 'Second' → 'Third' → 'First'");
  await expect(bench.workPane.locator('[data-in-cycle="true"]')).toHaveCount(3);
  await app().expectAccessible();
  await bench.expectSaved('cycle.yaml', TEXT);
});

test('a written edge can be deleted, and an implied one says why it cannot', async () => {
  const bench = await openGraph('delete.yaml');
  await bench.clickEdge(bench.edges.last());
  await expect(bench.workPane).toContainText('An expression in Third reads the result of Second');
  await bench.page.keyboard.press('Delete');
  await bench.clickEdge(bench.edges.first());
  await bench.page.keyboard.press('Delete');
  await expect(bench.edges).toHaveCount(1);
  await bench.expectSaved('delete.yaml', TEXT.replace(/ +dependsOn:\n.*\n/, ''));
  await bench.undo();
  await bench.expectSaved('delete.yaml', TEXT);
});

test('a type that is dropped on an instance waits for it, and one dropped on a group joins it', async () => {
  const bench = await openGraph('drop.yaml');
  await bench.button('Add').click();
  await bench.page.keyboard.type('echo');
  const type = bench.workPane.getByRole('option').first();
  await type.dragTo(bench.graphNode('Box'), { targetPosition: { x: 60, y: 12 } });
  await expect(bench.outlineItem('Echo')).toHaveAttribute('aria-level', '2');
  await bench.undo();
  await expect(bench.outlineItem('Echo')).toBeHidden();
  await type.dragTo(bench.graphNode('Third'));
  await bench.expectSaved('drop.yaml', /\n {2}- name: Echo\n.*\n +dependsOn:\n +- Third\n/);
});

test('a group folds, a search opens it again, and the graph is saved as a picture', async () => {
  const bench = await openGraph('fold.yaml');
  await bench.button('Fold Box').click();
  await expect(bench.graphNode('Inner')).toBeHidden();
  await bench.page.getByRole('searchbox', { name: 'Find in the graph' }).fill('inn');
  await expect(bench.graphNode('Inner').locator('[data-selected="true"]')).toBeVisible();
  await expect(bench.workPane.locator('[data-faded="true"]')).toHaveCount(3);
  await bench.button('Minimap').click();
  await expect(bench.workPane.locator('.react-flow__minimap-node')).toHaveCount(5);

  await app().answerSaveDialog(app().home.path('graph.svg'));
  await bench.button('Save as SVG').click();
  await expect(bench.page.getByText('The graph was saved')).toBeVisible();
  const namesIn = (svg: string) =>
    Array.from(
      new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text:first-of-type'),
      (text) => text.textContent,
    );
  expect(await bench.page.evaluate(namesIn, await app().home.read('graph.svg'))).toEqual([
    'Box',
    'First',
    'Second',
    'Third',
    'Inner',
  ]);
});
