import { stat } from 'node:fs/promises';
import { expect } from 'vitest';
import { test } from '#testing/test';
import { DraftStore } from './draft-store';

const DRAFT = {
  name: 'web.yaml',
  encoding: 'utf-8',
  text: 'a: ',
  gaps: [{ at: 3, line: 1, inFile: { start: 3, end: 7 } }],
};
const storeIn = (folder) => new DraftStore({ state: folder.path('state') });

test('unsaved text is there for the next start, and only its owner can read it', async ({ folder }) => {
  await storeIn(folder).replace([DRAFT]);
  expect(await storeIn(folder).read()).toEqual({ drafts: [DRAFT], notices: [] });
  if (process.platform !== 'win32') expect((await stat(folder.path('state', 'unsaved.json'))).mode & 0o777).toBe(0o600);
});

test('edits that were given up on quitting do not come back', async ({ folder }) => {
  const store = storeIn(folder);
  await Promise.all([store.replace([DRAFT]), store.close(), store.replace([DRAFT])]);
  expect((await storeIn(folder).read()).drafts).toEqual([]);
});

test('a damaged store is set aside, not overwritten', async ({ folder }) => {
  await folder.write('state/unsaved.json', '{ "version": 1, "drafts": [');
  expect(await storeIn(folder).read()).toMatchObject({ drafts: [], notices: [{ code: 'set-aside' }] });
});
