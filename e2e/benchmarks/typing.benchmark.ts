import type { Page } from '@playwright/test';
import { FormBench } from '../console/form-bench';
import { Typist } from '../console/typist';
import { expect, test } from '../support/test';
import { documentOfTree } from './support/documents';
import { median, record } from './support/figures';
import { longestTaskDuring, whenDrawn } from './support/page-timing';

const ROUNDS = 7;
const WORDS = ' some words';

/** In bursts, with pauses in which the analysis catches up. */
async function typeWords(page: Page) {
  for (let round = 0; round < ROUNDS; round++) {
    await page.keyboard.type(WORDS, { delay: 90 });
    await page.waitForTimeout(1000);
  }
}

/** From a change of the text until the problem that it causes is listed. */
async function refreshTime({ page }: Typist, key: string) {
  const start = Date.now();
  await page.keyboard.insertText(`${key}: 1`);
  return (await whenDrawn(page, '[role=tabpanel][aria-label=Problems]', key)) - start;
}

test('typing in a document of 1,000 instances', async ({ launch }) => {
  const typist = new Typist(await launch());
  const { page } = typist;
  await typist.open('large.yaml', documentOfTree(1000));
  await expect(typist.problems).toContainText('No problems');
  await typist.typeAtEnd('      content: text');

  const longestTask = await longestTaskDuring(page, () => typeWords(page));
  const refreshes = [];
  for (let round = 0; round < ROUNDS; round++) {
    await typist.type('\n');
    await page.waitForTimeout(1000);
    refreshes.push(await refreshTime(typist, `stray${round}`));
  }

  record('1,000 instances: longest task while typing', { value: longestTask, unit: 'ms', atMost: 50 });
  record('1,000 instances: problems refreshed', { value: median(refreshes), unit: 'ms', atMost: 500 });
});

test('typing in the form of a document of 1,000 instances', async ({ launch }) => {
  const bench = new FormBench(await launch());
  const { page } = bench;
  await bench.open('large.yaml', documentOfTree(1000));
  await expect(bench.problems).toContainText('No problems');
  await bench.outlineItem('file 5').click();
  await bench.showForm();
  await bench.field('content').fill('text');

  const longestTask = await longestTaskDuring(page, () => typeWords(page));
  await bench.expectSaved('large.yaml', new RegExp(`text${WORDS.repeat(ROUNDS)}`));

  record('1,000 instances: longest task while typing in the form', { value: longestTask, unit: 'ms', atMost: 50 });
});
