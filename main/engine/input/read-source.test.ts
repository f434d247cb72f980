import { expect } from 'vitest';
import { contextIn } from '#testing/context';
import { test } from '#testing/test';
import { readSource } from './read-source';

test.for([
  ['Windows-1252', 'b: informa\xe7\xe3o \xab\xe9\xbb', undefined],
  ['UTF-8 with a stray byte', 'b: K\xc3\xb6ln \xe9', 'a.yaml:2:5: .* looks like UTF-8'],
  ['Windows-1251', 'b: \xcc\xee\xf1\xea\xe2\xe0', 'a.yaml:2:4: .* looks like another code page'],
] as const)('a file in %s gets a warning only if it is misread', async ([, line, warning], { folder }) => {
  const { context, logged } = await contextIn(folder);
  await folder.write('a.yaml', Buffer.from(`a: 1\n${line}`, 'latin1'));
  await readSource('a.yaml', { extensions: [] }, context);
  expect(logged).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('so does a file whose bytes do not all fit its byte-order mark', async ({ folder }) => {
  const { context, logged } = await contextIn(folder);
  await folder.write('a.yaml', Buffer.from('\xef\xbb\xbfa: K\xf6ln', 'latin1'));
  await readSource('a.yaml', { extensions: [] }, context);
  expect(logged).toEqual([expect.stringContaining('a.yaml:1:5: The file starts as UTF-8')]);
});
