import { existsSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { addReports, writeSite } from '../support/sample-fleet';
import { expect, sharedApp, test } from '../support/test';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const cell = (page: Page, title: string) => page.getByRole('gridcell', { name: title });
const details = (page: Page) => page.getByRole('region', { name: 'Details' });

test.describe('with reports from agents, and no Ansible', () => {
  const app = sharedApp(async (home) => {
    const site = await writeSite(home);
    await addReports(home, 120, 100);
    return { args: [site], env: { DSC_RESTRICTED_PATH: home.path('nothing') } };
  });

  test('the screen says how to install it, and a cell opens its diff', async () => {
    const { page } = app();
    await button(page, 'Fleet').click();
    await expect(page.getByText('sudo apt install ansible-core')).toBeVisible();
    await expect(button(page, 'Apply…')).toBeDisabled();
    await expect(page.getByRole('heading', { name: /of 120 nodes compliant/ })).toBeVisible();
    await expect(page.getByRole('row', { name: /api-05/ })).toContainText('Connection timed out');

    await page.getByRole('button', { name: /^Differs \d+$/ }).click();
    await cell(page, 'nginx.conf (mode, content) 16 nodes alike').click();
    await cell(page, 'nginx.conf on api-01: Differs: mode, content').click();
    await expect(details(page)).toContainText(/Actual\s*Desired.*0644.*0640.*workers 16/);
    const icon = page.getByRole('row', { name: /api-01/ }).locator('rect[fill*=differs]');
    const { x, width } = await cell(page, 'nginx.conf on api-01').boundingBox();
    expect(await icon.boundingBox()).toMatchObject({ x, width });
    await page.keyboard.press('ArrowRight');
    await expect(details(page)).toContainText('TLS certificate');
    await app().expectAccessible();
  });

  test('only what is in view is drawn, and the keyboard reaches the rest', async () => {
    const { page } = app();
    await page.getByRole('button', { name: /^Differs \d+$/ }).click();
    await page.getByRole('checkbox', { name: 'Group alike' }).uncheck();
    // The grid is filtered with a delay. Wait for that, or the arrow keys would move through the old rows.
    await expect(page.getByRole('grid', { name: 'Compliance' })).toHaveAttribute('aria-rowcount', '121');
    await page.getByRole('rowheader', { name: 'api-01' }).click();
    for (let press = 0; press < 8; press++) await page.keyboard.press('PageDown');
    await page.keyboard.press('End');
    await expect(cell(page, 'conf.d/site-99.conf on web-30')).toBeInViewport();
    expect(await page.getByRole('rowheader').count()).toBeLessThan(50);
    expect(await page.getByRole('columnheader').count()).toBeLessThan(60);
  });

  test('the export holds the nodes that pass the filter, and a node can be forgotten', async () => {
    const { page, home } = app();
    await page.getByRole('combobox', { name: 'Filter by Role' }).click();
    await page.getByRole('option', { name: 'db' }).click();
    await page.getByRole('rowheader', { name: 'db-30' }).click();
    await button(page, 'Forget this node…').click();
    await button(page, 'Forget').click();
    await expect(page.getByRole('heading', { name: /of 29 nodes compliant/ })).toBeVisible();
    await app().answerSaveDialog(home.path('grid.csv'));
    await button(page, 'Save').click();
    await page.getByRole('menuitem', { name: 'CSV…' }).click();
    await expect(page.getByText('Saved 29 nodes')).toBeVisible();
    expect((await home.read('grid.csv')).match(/^"\w+-\d+"/gm)).toEqual(Array(29).fill(expect.stringContaining('db-')));
  });
});

test('an apply is previewed and confirmed, and a node gets only what was previewed', async ({ folder, launch }) => {
  const app = await launch({ args: [await writeSite(folder)] });
  const { page } = app;
  await button(page, 'Fleet').click();
  await expect(page.getByText('No node has reported on this document')).toBeVisible();
  await button(page, 'Apply…').click();

  const review = page.getByRole('dialog', { name: 'Apply site.dsc.yaml to 2 nodes?' });
  await expect(review).toContainText('Welcome to {{ host }}', { timeout: 90_000 });
  await app.expectAccessible();
  await expect(review.getByRole('heading', { name: '2 plans' })).toBeVisible();
  expect(existsSync(folder.path('web-01/motd'))).toBe(false);

  await folder.write('site/Node/web-02/parameters.yaml', `root: ${folder.path('elsewhere')}`);
  await button(page, 'Apply to 2 nodes').click();
  await expect(cell(page, 'Message of the day on web-01: Changed')).toBeVisible({ timeout: 90_000 });
  await expect(page.getByRole('row', { name: /web-02/ })).toContainText('changed since the preview');
  expect(await folder.read('web-01/motd')).toBe('Welcome to {{ host }}\n');
  expect(existsSync(folder.path('elsewhere'))).toBe(false);
});
