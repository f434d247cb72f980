import { test as base } from 'vitest';
import { Folder } from './folder';

/** Vitest's `test`, with a temporary `folder` for each test that asks for one. */
export const test = base.extend<{ folder: Folder }>({
  // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern
  folder: async ({}, use) => {
    const folder = await Folder.create();
    await use(folder);
    await folder.remove();
  },
});
