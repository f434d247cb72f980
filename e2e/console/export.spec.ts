import { chmod } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { addExportingType } from '#testing/exporting-resources';
import { expect, sharedApp, test } from '../support/test';

const VAULT = `echo '{"name":"main","token":"s3cret-token"}'`;
const MANY = `seq 3000 | sed 's/.*/{"name":"item-&"}/'`;

const app = sharedApp(async (home) => {
  await addExportingType(
    home,
    'Demo/Vault',
    { export: VAULT, get: VAULT },
    { properties: { token: { 'x-sensitive': true } } },
  );
  await addExportingType(home, 'Demo/Broken', { export: 'echo out of order >&2; exit 3' });
  await addExportingType(home, 'Demo/Restless', { export: `echo '{"count":1}'`, get: `echo '{"count":2}'` });
  await addExportingType(home, 'Demo/Slow', { export: 'exec sleep 600' });
  await addExportingType(home, 'Demo/Many', { export: MANY });
  // An export withholds the files of a private folder.
  await chmod(home.root, 0o755);
  await home.write('site/app.ini', '[main]\nport = 80\n');
  await home.write('site/notes.txt', 'Left out.\n');
  return { env: { DSC_RESOURCE_PATH: home.root } };
});

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const exportStatus = (page: Page) => page.getByRole('region', { name: 'Document' }).getByRole('status').first();

async function pickOnly(page: Page, ...types: string[]) {
  await button(page, 'Select none').click();
  for (const name of types) await page.getByRole('checkbox', { name }).check();
}

test('an admin exports, hears that it matches, leaves an instance out, and keeps the document', async () => {
  const { page, home } = app();
  await button(page, 'Export').click();
  await pickOnly(page, 'Demo/Vault', 'Demo/Broken');
  await page.getByRole('textbox', { name: 'Add a path' }).fill('~/site');
  await button(page, 'Export this machine').click();

  await expect(exportStatus(page)).toHaveText('The document matches this machine: 4 instances tested.');
  await expect(page.getByRole('alert').filter({ hasText: 'Demo/Broken is left out' })).toContainText('out of order');
  await expect(page.getByRole('treeitem', { name: 'Vault main' })).toContainText('secret');
  await app().expectAccessible();

  const notes = page.getByRole('treeitem', { name: 'notes.txt' });
  await notes.click();
  await expect(notes).not.toBeChecked();
  await expect(exportStatus(page)).toContainText('The ticks have changed');
  await app().answerSaveDialog(home.path('kept.dsc.yaml'));
  await button(page, 'Save as…').click();
  await expect(page.getByText('kept.dsc.yaml is saved')).toBeVisible();
  const kept = await home.read('kept.dsc.yaml');
  expect(kept).toMatch(/secureString.*\[\[main\]/s);
  expect(kept).not.toMatch(/s3cret|notes\.txt/);

  await button(page, 'Open in the editor').click();
  await expect(page.getByRole('main', { name: 'Configurations' })).toContainText('machine.dsc.yaml');
  await button(page, 'Export').click();
  await button(page, 'Remove ~/site').click();
});

test('an export that does not match the machine says so', async () => {
  const { page } = app();
  await pickOnly(page, 'Demo/Restless');
  await button(page, 'Export again').click();
  await expect(exportStatus(page)).toContainText('does not match this machine in 1 of 1 instance');
  await button(page, 'Show results').click();
  await expect(page.getByRole('region', { name: 'Document' })).toContainText('Differs');
});

test('a slow type can be cancelled, and thousands of instances from another stay to be filtered', async () => {
  const { page } = app();
  await pickOnly(page, 'Demo/Slow', 'Demo/Many');
  await button(page, 'Export again').click();
  await expect(exportStatus(page)).toHaveText('Listing: 1 of 2 types done.');
  await button(page, 'Cancel').click();
  await expect(exportStatus(page)).toContainText('Cancelled.');
  expect(await page.getByRole('treeitem').count()).toBeLessThan(100);

  await page.getByRole('searchbox', { name: 'Filter instances' }).fill('item-299');
  await expect(page.getByRole('treeitem', { name: 'Many item-' })).toHaveCount(11);
  await page.getByRole('checkbox', { name: 'Tick all that are shown' }).click();
  await expect(page.getByText('2,989 instances')).toBeVisible();
});
