import { expect, test } from 'vitest';
import { pathsToOpen } from './launch-arguments';

test("flags and the app's own folder are not opened", () => {
  const argv = ['electron', '-r', 'loader.js', '--no-sandbox', '.', 'web.dsc.yaml', '--lang=en', '/srv/site'];
  expect(pathsToOpen(argv, '/home/ada', true)).toEqual(['/home/ada/web.dsc.yaml', '/srv/site']);
});

test('an installed app opens every path, and the addresses that a file manager gives', () => {
  expect(pathsToOpen(['app', 'a.yaml', 'file:///srv/my%20site'], '/home/ada', false)).toEqual([
    '/home/ada/a.yaml',
    '/srv/my site',
  ]);
});
