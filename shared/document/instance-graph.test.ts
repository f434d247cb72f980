import { expect, test } from 'vitest';
import { documentText, echo, group } from '#testing/run';
import { parseText } from '../text/parse';
import { bindDocument } from './bind';
import { buildInstanceGraph } from './instance-graph';
import { readDocument } from './read';

async function graphOf(keys) {
  const { document } = readDocument({ parsed: parseText({ file: 'site.yaml', text: documentText(keys) }), path: [] });
  return buildInstanceGraph(document, (await bindDocument(document, new Map())).scope);
}

const loop = (count, keys = {}) => ({ name: '[string(copyIndex())]', copy: { name: 'loop', count }, ...keys });

test('nested loops that exceed the instance limit are refused before anything runs', async () => {
  const inner = group('inner', [echo('leaf', 1, loop('[mul(10, 10)]'))], loop(100));
  expect((await graphOf({ resources: [group('outer', [inner], loop(9))] })).diagnostics).toEqual([]);
  expect((await graphOf({ resources: [group('outer', [inner], loop(10))] })).diagnostics).toMatchObject([
    { code: 'limit' },
  ]);
});

test('groups with a condition are not counted in advance', async () => {
  const keys = loop(100, { condition: '[equals(copyIndex(), 0)]' });
  expect((await graphOf({ resources: [group('g', [echo('leaf', 1, loop(5000))], keys)] })).diagnostics).toEqual([]);
});

test('an instance waits for earlier ones when it reads their results through a user function', async () => {
  const members = {
    asked: { output: { type: 'bool', value: "[restartRequired('system')]" } },
    plain: { output: { type: 'bool', value: '[true()]' } },
  };
  const resources = [echo('a', '[my.asked()]'), echo('b', '[my.plain()]')];
  const graph = await graphOf({ functions: [{ namespace: 'my', members }], resources });
  expect(graph.instances.map((expanded) => graph.needsOf(expanded).isBarrier)).toEqual([true, false]);
});
