import { expect, sharedApp, test } from '../support/test';
import { FormPage } from './form-page';
import { documentWith, SCHEMA } from './console-page';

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
  const ui = new FormPage(app());
  await app().resize(1360, 820);
  await ui.open(name, TEXT);
  await ui.show('Graph');
  await expect(ui.edges).toHaveCount(2);
  return ui;
}

test('a dragged edge becomes a dependency without the view moving, and one undo takes it away', async () => {
  const ui = await openGraph('drag.yaml');
  const viewport = ui.workPane.locator('.react-flow__viewport');
  await ui.graphNode('First').click();
  const view = await viewport.getAttribute('style');
  await ui.dragEdge('First', 'Third');
  await expect(ui.edges).toHaveCount(3);
  await ui.expectSaved('drag.yaml', /name: Third\n.*\n +dependsOn:\n +- First\n/);
  await expect(viewport).toHaveAttribute('style', view ?? '');
  await ui.undo();
  await ui.expectSaved('drag.yaml', TEXT);
});

test('an edge that would close a cycle is refused, and the cycle is shown', async () => {
  const ui = await openGraph('cycle.yaml');
  await ui.dragEdge('Third', 'First');
  await expect(ui.workPane.getByRole('alert')).toContainText("'First' → 'Second' → 'Third' → 'First'");
  await expect(ui.workPane.locator('[data-in-cycle="true"]')).toHaveCount(3);
  await app().expectAccessible();
  await ui.expectSaved('cycle.yaml', TEXT);
});

test('a written edge can be deleted, and an implied one says why it cannot', async () => {
  const ui = await openGraph('delete.yaml');
  await ui.clickEdge(ui.edges.last());
  await expect(ui.workPane).toContainText('An expression in Third reads the result of Second');
  await ui.page.keyboard.press('Delete');
  await ui.clickEdge(ui.edges.first());
  await ui.page.keyboard.press('Delete');
  await expect(ui.edges).toHaveCount(1);
  await ui.expectSaved('delete.yaml', TEXT.replace(/ +dependsOn:\n.*\n/, ''));
  await ui.undo();
  await ui.expectSaved('delete.yaml', TEXT);
});

test('a type that is dropped on an instance waits for it, and one dropped on a group joins it', async () => {
  const ui = await openGraph('drop.yaml');
  await ui.button('Add').click();
  await ui.page.keyboard.type('echo');
  const type = ui.workPane.getByRole('option').first();
  await type.dragTo(ui.graphNode('Box'), { targetPosition: { x: 60, y: 12 } });
  await expect(ui.outlineItem('Echo')).toHaveAttribute('aria-level', '2');
  await ui.undo();
  await expect(ui.outlineItem('Echo')).toBeHidden();
  await type.dragTo(ui.graphNode('Third'));
  await ui.expectSaved('drop.yaml', /\n {2}- name: Echo\n.*\n +dependsOn:\n +- Third\n/);
});

test('a group folds, a search opens it again, and the graph is saved as a picture', async () => {
  const ui = await openGraph('fold.yaml');
  await ui.button('Fold Box').click();
  await expect(ui.graphNode('Inner')).toBeHidden();
  await ui.page.getByRole('searchbox', { name: 'Find in the graph' }).fill('inn');
  await expect(ui.graphNode('Inner').locator('[data-selected="true"]')).toBeVisible();
  await expect(ui.workPane.locator('[data-faded="true"]')).toHaveCount(3);
  await ui.button('Minimap').click();
  await expect(ui.workPane.locator('.react-flow__minimap-node')).toHaveCount(5);

  await app().answerSaveDialog(app().home.path('graph.svg'));
  await ui.button('Save as SVG').click();
  await expect(ui.page.getByText('The graph was saved')).toBeVisible();
  const namesIn = (svg: string) =>
    Array.from(
      new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text:first-of-type'),
      (text) => text.textContent,
    );
  expect(await ui.page.evaluate(namesIn, await app().home.read('graph.svg'))).toEqual([
    'Box',
    'First',
    'Second',
    'Third',
    'Inner',
  ]);
});
