import type { Page } from '@playwright/test';
import { Typist } from '../authoring/typist';
import { documentWith } from '../console/workbench';
import { expect, test } from '../support/test';

const INSTANCES = 1000;
const ROUNDS = 7;

const instance = (index: number) => ({
  name: `file ${index}`,
  type: 'DscConsole/File',
  dependsOn: index > 0 ? [`[resourceId('DscConsole/File', 'file ${index >> 1}')]`] : [],
  properties: { path: `[concat('/srv/file-', string(${index}))]`, mode: '0640' },
});

/** In processor time, which other work on the machine does not lengthen. */
async function longestTaskDuring(page: Page, work: () => Promise<void>) {
  const session = await page.context().newCDPSession(page);
  const events = [];
  session.on('Tracing.dataCollected', ({ value }) => events.push(...value));
  await session.send('Tracing.start', { categories: 'toplevel,__metadata' });
  await work();
  const complete = new Promise((resolve) => session.once('Tracing.tracingComplete', resolve));
  await session.send('Tracing.end');
  await complete;
  const thread = events.find(({ name, args }) => name === 'thread_name' && args.name === 'CrRendererMain');
  const tasks = events.filter(({ pid, tid, tdur }) => pid === thread.pid && tid === thread.tid && tdur);
  expect(tasks).not.toHaveLength(0);
  return tasks.reduce((longest, { tdur }) => Math.max(longest, tdur), 0) / 1000;
}

/** From a change of the text until the problem that it causes is listed. */
async function refreshTime({ page }: Typist, key: string) {
  const start = performance.now();
  await page.keyboard.insertText(`${key}: 1`);
  const isListed = (text: string) =>
    document.querySelector('[role=tabpanel][aria-label=Problems]').textContent.includes(text);
  await page.waitForFunction(isListed, key);
  return performance.now() - start;
}

test(`typing in a document of ${INSTANCES} instances`, async ({ launch }) => {
  const typist = new Typist(await launch());
  const { page } = typist;
  await typist.open('large.yaml', documentWith(Array.from({ length: INSTANCES }, (_, index) => instance(index))));
  await expect(typist.problems).toContainText('No problems');
  await typist.typeAtEnd('      content: text');

  const longestTask = await longestTaskDuring(page, async () => {
    for (let round = 0; round < ROUNDS; round++) {
      await page.keyboard.type(' some words', { delay: 90 });
      await page.waitForTimeout(1000);
    }
  });
  const refreshes = [];
  for (let round = 0; round < ROUNDS; round++) {
    await typist.type('\n');
    await page.waitForTimeout(1500);
    refreshes.push(Math.round(await refreshTime(typist, `stray${round}`)));
  }
  refreshes.sort((a, b) => a - b);

  console.log(
    `Longest task of the page: ${longestTask.toFixed(0)} ms. Problems refreshed in ${refreshes.join(', ')} ms.`,
  );
  expect(longestTask).toBeLessThan(50);
  expect(refreshes[ROUNDS >> 1]).toBeLessThan(500);
});
