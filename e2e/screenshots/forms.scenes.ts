import { readFile } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { FormBench } from '../console/form-bench';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const app = sharedApp();

async function open(example: string) {
  const bench = new FormBench(app());
  await app().resize(1360, 820);
  await bench.open(example, await readFile(inProject('examples', example)));
  return bench;
}

test('form', async () => {
  const bench = await open('web-site.dsc.yaml');
  await bench.button('Hide the panel').click();
  await bench.showForm();
  await bench.button('Edit port').click();
  await capture(app(), 'form-document');
  await bench.outlineItem('Site config').click();
  await expect(bench.field('path')).toBeVisible();
  await capture(app(), 'form');
});

test('a refused cycle', async () => {
  const bench = await open('team-folders.dsc.yaml');
  await bench.show('Graph');
  await bench.button('Take the whole window').click();
  await bench.button('Add').click();
  const [from, to] = (await bench.edges.first().getAttribute('data-id'))?.split('>') ?? [];
  const nameOf = async (id: string) =>
    (await bench.workPane.locator(`[data-id="${id}"]`).getAttribute('aria-label')) ?? '';
  await bench.dragEdge(await nameOf(to), await nameOf(from));
  await expect(bench.workPane.getByRole('alert')).toBeVisible();
  await capture(app(), 'graph-editing');
});
