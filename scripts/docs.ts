// npm run docs
import { writeFile } from 'node:fs/promises';
import { generatedPages } from './docs/pages';
import { inProject } from './support/project';
import { runScript } from './support/script';

await runScript(async () => {
  for (const { path, text } of await generatedPages()) await writeFile(inProject(path), text);
  return 0;
});
