import { expect, test } from 'vitest';
import { opensConsole } from './open-console';

test.each([
  [[], true],
  [['web.dsc.yaml'], true],
  [['./config'], true],
  [['C:\\configurations'], true],
  [['.'], true],
  [['config', 'get', '-f', 'web.dsc.yaml'], false],
  [['-l', 'debug', 'config', 'get'], false],
  [['--version'], false],
  [['help'], false],
  [['confg', 'get'], false],
])('whether %j opens the console is %s', (args, expected) => {
  expect(opensConsole(args, ['config'])).toBe(expected);
});

test('a command wins over a folder of the same name', () => {
  expect([opensConsole(['examples'], []), opensConsole(['examples'], ['examples'])]).toEqual([true, false]);
});
