import fc from 'fast-check';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { apply, instance, revert, treeOf } from '#testing/history';
import { createTree, randomChange, randomNode } from '#testing/random-disk';
import { group } from '#testing/run';
import { test } from '#testing/test';

test('an apply and then its revert give back the tree: bytes, modes, owners and links', async ({ folder }) => {
  const changed = new Set<string>();
  const property = fc.asyncProperty(
    fc.array(randomNode, { maxLength: 8, size: 'max' }),
    fc.array(randomChange, { minLength: 1, maxLength: 8, size: 'max' }),
    async (nodes, changes) => {
      await createTree(folder.root, nodes);
      const original = await treeOf(folder.path('t'));
      // Groups let instances disagree about a path. Many fail, and a revert must cope with that too.
      const resources = changes.map(({ type, properties }, at) => group(`g${at}`, [instance(type, 'it', properties)]));
      await apply(folder, resources, '--keep-going');
      const { instances } = JSON.parse((await cli(folder, ['history', 'show', 'latest'])).stdout) as {
        instances: { type: string; state: string }[];
      };
      for (const { type, state } of instances) if (state === 'changed') changed.add(type);

      await revert(folder);
      expect(await treeOf(folder.path('t'))).toEqual(original);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 60 });
  expect([...changed].filter((type) => type.startsWith('DscConsole/'))).toHaveLength(5);
});
