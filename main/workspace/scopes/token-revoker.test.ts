import { writeFileSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Folder } from '#testing/folder';
import { PATIENCE } from '#testing/processes';
import { test } from '#testing/test';
import { workspaceStateFolder } from '../workspace-state';
import { TokenRevoker } from './token-revoker';

const FILE = 'dsc-console.yaml';
const WITH_ONE = 'formatVersion: 1\nnodes:\n  web01: {}\n';
const WITH_BOTH = `${WITH_ONE}  web02: {}\n`;

async function twoNodesWithTokens(folder: Folder) {
  const warnings: string[] = [];
  const context = { env: { HOME: folder.root }, log: (_: string, text: string) => void warnings.push(text) };
  const revoker = new TokenRevoker(await folder.write(FILE, WITH_BOTH), context);
  for (const node of ['web01', 'web02']) await revoker.tokens.create(node);
  const holders = async () => (await revoker.tokens.list()).map(({ node }) => node).sort();
  return { revoker, holders, warnings };
}

test('a node that leaves the file while it is watched has no token when it comes back', async ({ folder }) => {
  const { revoker, holders, warnings } = await twoNodesWithTokens(folder);
  const stop = new AbortController();
  const watching = revoker.watch(stop.signal);
  await revoker.readAndRevoke();
  await folder.write(FILE, WITH_ONE);
  await expect.poll(() => warnings, PATIENCE).toEqual([expect.stringMatching(/revoked for good.*no node 'web02'/)]);
  await folder.write(FILE, WITH_BOTH);
  stop.abort();
  await watching;
  expect(await holders()).toEqual(['web01']);
});

test.for([
  ['missing', undefined],
  ['empty', ''],
  ['torn', 'formatVersion: 1\nnodes: { web01: {'],
  ['in a merge conflict', `${WITH_ONE}<<<<<<< HEAD\n=======\n>>>>>>> other\n`],
  ['misspelt', 'formatVersion: 1\nnode: {}\n'],
  ['of a later format', 'formatVersion: 2\n'],
])('a file that is %s revokes nothing', async ([, text], { folder }) => {
  const { revoker, holders } = await twoNodesWithTokens(folder);
  await (text === undefined ? rm(folder.path(FILE)) : folder.write(FILE, text));
  await expect(revoker.readAndRevoke()).rejects.toThrow(FILE);
  expect(await holders()).toEqual(['web01', 'web02']);
});

test('nor does one that is valid but only half written when it is first read', async ({ folder }) => {
  const { holders } = await twoNodesWithTokens(folder);
  await folder.write(FILE, WITH_ONE);
  // The warning about this token file comes after the first read, so the rest is written at just that moment.
  const tokenFolder = workspaceStateFolder('tokens', folder.root, { HOME: folder.root });
  await writeFile(join(tokenFolder, '000000000000.json'), '');
  const finishWriting = (): void => writeFileSync(folder.path(FILE), WITH_BOTH);
  const reader = new TokenRevoker(folder.path(FILE), { env: { HOME: folder.root }, log: finishWriting });
  expect([...(await reader.readAndRevoke()).nodes.keys()]).toEqual(['web01', 'web02']);
  expect(await holders()).toEqual(['web01', 'web02']);
});
