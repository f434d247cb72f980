import { expect } from 'vitest';
import { storageFolders } from '#platform/folders';
import { test } from '#testing/test';
import { PreferenceStore } from './preference-store';

const load = (folder) => PreferenceStore.load(storageFolders({ DSC_CONSOLE_HOME: folder.root }));

test('preferences are there again at the next start', async ({ folder }) => {
  const chosen = {
    theme: 'dark',
    panes: { sidebar: { size: 79.5, collapsed: true } },
    searchFolders: ['/opt/dsc'],
  } as const;
  await (await load(folder)).update(chosen);
  expect((await load(folder)).current).toMatchObject(chosen);
});

test('a file that is opened again moves to the top of the recents', async ({ folder }) => {
  const store = await load(folder);
  for (const path of ['/a', '/b', '/a']) await store.addRecent({ kind: 'document', path });
  expect(store.current.recents.map(({ path }) => path)).toEqual(['/a', '/b']);
});

test('damaged preferences give the defaults and a notice', async ({ folder }) => {
  await folder.write('config/preferences.json', '{"version": 1, "theme": "pink"}');
  const store = await load(folder);
  expect(store.current.theme).toBe('system');
  expect(store.notices).toMatchObject([{ message: expect.stringContaining("'theme' must be one of") }]);
});
