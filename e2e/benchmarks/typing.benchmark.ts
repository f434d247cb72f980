import type { Page } from '@playwright/test';
import { FormPage } from '../console/form-page';
import { EditorPage } from '../console/editor-page';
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
async function refreshTime({ page }: EditorPage, key: string) {
  const start = Date.now();
  await page.keyboard.insertText(`${key}: 1`);
  return (await whenDrawn(page, '[role=tabpanel][aria-label=Problems]', key)) - start;
}

test('typing in a document of 1,000 instances', async ({ launch }) => {
  const ui = new EditorPage(await launch());
  const { page } = ui;
  await ui.open('large.yaml', documentOfTree(1000));
  await expect(ui.problems).toContainText('No problems');
  await ui.typeAtEnd('      content: text');

  const longestTask = await longestTaskDuring(page, () => typeWords(page));
  const refreshes = [];
  for (let round = 0; round < ROUNDS; round++) {
    await ui.type('\n');
    await page.waitForTimeout(1000);
    refreshes.push(await refreshTime(ui, `stray${round}`));
  }

  record('1,000 instances: longest task while typing', { value: longestTask, unit: 'ms', atMost: 50 });
  record('1,000 instances: problems refreshed', { value: median(refreshes), unit: 'ms', atMost: 500 });
});

test('typing in the form of a document of 1,000 instances', async ({ launch }) => {
  const ui = new FormPage(await launch());
  const { page } = ui;
  await ui.open('large.yaml', documentOfTree(1000));
  await expect(ui.problems).toContainText('No problems');
  await ui.outlineItem('file 5').click();
  await ui.showForm();
  await ui.field('content').fill('text');

  const longestTask = await longestTaskDuring(page, () => typeWords(page));
  await ui.expectSaved('large.yaml', new RegExp(`text${WORDS.repeat(ROUNDS)}`));

  record('1,000 instances: longest task while typing in the form', { value: longestTask, unit: 'ms', atMost: 50 });
});
