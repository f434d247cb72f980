import { readFile } from 'node:fs/promises';
import { relative } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { isPending } from '#shared/run/events';
import { instance, treeOf } from '#testing/history';
import { createTree, randomChange, randomNode, randomPath, typed } from '#testing/random-disk';
import { group, runIn } from '#testing/run';
import { test } from '#testing/test';

const TYPE_BITS = { file: 0o100000, directory: 0o40000, link: 0o120000 };

const change = fc.oneof(
  { weight: 6, arbitrary: randomChange },
  { weight: 1, arbitrary: typed('File', { source: randomPath }) },
  { weight: 1, arbitrary: typed('Directory', { _exist: fc.constant(false) }) },
  { weight: 2, arbitrary: typed('Line', { path: fc.constant('t/b.ini'), line: fc.constantFrom('x=1', 'y=2', 'k=3') }) },
);

/** The tree that the plan's effects describe, in the form of `treeOf`. It must be called before the apply. */
async function plannedTree(root, plan, keys) {
  const tree = await treeOf(root);
  for (const { path, after, entries = [] } of keys.flatMap((key) => plan.entries.get(key)?.change?.effects ?? [])) {
    for (const removed of [{ path }, ...entries]) delete tree[relative(root, removed.path)];
    if (!after) continue;
    const { kind, mode, uid, gid, target, content } = after;
    const text = target ?? Buffer.from(content.bytes ?? (await readFile(content.path))).toString('latin1');
    tree[relative(root, path)] = `${(TYPE_BITS[kind] | mode).toString(8)} ${uid}:${gid} ${text}`;
  }
  return tree;
}

test('the files after an apply are exactly those that its plan showed', async ({ folder }) => {
  const seen = { changedTypes: new Set(), sharedPaths: 0 };
  const property = fc.asyncProperty(
    fc.array(randomNode, { maxLength: 6, size: 'max' }),
    fc.array(change, { minLength: 2, maxLength: 10, size: 'max' }),
    fc.constantFrom(1, 8),
    async (nodes, changes, parallel) => {
      await createTree(folder.root, nodes);
      // Groups let instances disagree about a path.
      const resources = changes.map(({ type, properties }, at) =>
        group(`g${at}`, [instance(type, `i${at}`, properties)]),
      );
      const original = await treeOf(folder.path('t'));

      const preview = await runIn(folder, 'preview', { resources });
      expect(await treeOf(folder.path('t'))).toEqual(original);
      const leaves = preview.view.roots.flatMap((key) => preview.view.instances.get(key).children);
      const expected = await plannedTree(folder.path('t'), preview.plan, leaves);

      const applied = await runIn(folder, 'set', { resources }, { dscCompatible: false, keepGoing: true, parallel });
      expect(await treeOf(folder.path('t'))).toEqual(expected);
      const touched = [];
      for (const key of leaves) {
        const [planned, done] = [preview.view.instances.get(key), applied.view.instances.get(key)];
        expect(done.state).toBe(isPending(planned.state) ? 'changed' : planned.state);
        expect(done.outcome.effects).toEqual(planned.outcome.effects);
        if (done.state === 'changed') seen.changedTypes.add(done.type);
        touched.push(...(done.outcome.effects ?? []).map(({ path }) => path));
      }
      if (new Set(touched).size < touched.length) seen.sharedPaths++;
    },
  );

  await fc.assert(property, { seed: 14, numRuns: 80 });

  expect(seen.changedTypes.size).toBe(5);
  expect(seen.sharedPaths).toBeGreaterThan(20);
});
