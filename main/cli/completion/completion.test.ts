import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { test } from '#testing/test';

test.for([
  ['conf', ['config']],
  ['-l debug config val', ['validate']],
  ['config -f test te', ['test']],
  ['config set --dr', ['--dry-run']],
  ['config test -o ', ['json', 'pretty-json', 'yaml', 'diff', 'html', 'junit']],
  ['config test --output-format=p', ['--output-format=pretty-json']],
  ['-t p', ['plaintext']],
  ['config get -f ', [':file']],
  ['config --system-root /m', [':folder']],
  ['./we', [':file']],
  ['completer p', ['powershell']],
  ['resource get -r microsoft/os', ['Microsoft/OSInfo']],
  ['compl', ['completer']],
] as const)("'%s' completes to %j", async ([line, words], { folder }) => {
  const { stdout } = await cli(folder, ['complete'], { stdin: `${line.replaceAll(' ', '\n')}\n` });
  expect(stdout.match(/^[^\t\n]+/gm)).toEqual(words);
});
