import { readdir, readFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { test } from '#testing/test';
import { wordsOf } from '#testing/words';

const TUTORIAL = new URL('../../../docs/writing-resources.md', import.meta.url);

/** Changes the one file of the resource that holds the old lines. */
async function applyDiff(folder, lines) {
  const side = (dropped) => lines.flatMap((line) => (line.startsWith(dropped) ? [] : line.slice(1))).join('\n');
  const files = (await readdir(folder.path('motto')))
    .filter((name) => name.includes('.'))
    .map((name) => `motto/${name}`);
  const texts = await Promise.all(files.map((file) => folder.read(file)));
  const at = texts.findIndex((text) => text.includes(side('+')));
  expect(at, side('+')).not.toBe(-1);
  await folder.write(files[at], texts[at].replace(side('+'), side('-')));
}

test('each step of the tutorial does what the page says', async ({ folder }) => {
  const blocks = [...(await readFile(TUTORIAL, 'utf8')).matchAll(/^```(\w+)\n(.*?)\n```/gms)];
  const env = {};
  let printed = '';
  const run = async (line) => {
    const [command, code = 0] = line.split(/ +# exits with /);
    const [program, ...args] = wordsOf(command);
    if (program === 'export') return Object.assign(env, Object.fromEntries([args[0].split('=')]));
    const { exitCode, stdout, stderr } = await cli(folder, args, { env });
    expect({ program, exitCode, stderr }, line).toEqual({ program: 'dsc-console', exitCode: Number(code), stderr: '' });
    return (printed = stdout);
  };
  for (const [, kind, text] of blocks) {
    const lines = text.split('\n');
    if (kind === 'sh') for (const line of lines) await run(line);
    else if (kind === 'diff') await applyDiff(folder, lines);
    else if (kind === 'yaml') await folder.write(lines[0].slice('# '.length), text);
    else expect(printed).toContain(text);
  }
  expect(await folder.read('motto/values/door.txt')).toBe('Welcome');
}, 180_000);
