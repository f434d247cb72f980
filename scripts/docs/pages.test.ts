import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { inProject } from '../support/project';
import { generatedPages } from './pages';

test('the generated pages say what the definitions say', async () => {
  for (const { path, text } of await generatedPages()) {
    expect(await readFile(inProject(path), 'utf8'), `${path} is stale: run 'npm run docs'`).toBe(text);
  }
});
