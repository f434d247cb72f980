import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeKeepingStrayBytes, encodeKeepingStrayBytes } from '#shared/text/stray-bytes';
import { gitConfigText, gitSettingName, gitSettingValue } from '#testing/git-config-files';
import { gitConfigFormat } from './config-format';

/** The settings as git reads them, or nothing if it refuses the text. */
function readByGit(text: string) {
  const input = encodeKeepingStrayBytes(text);
  const { status, stdout } = spawnSync('git', ['config', '--file=-', '--null', '--list'], { input });
  if (status !== 0) return undefined;
  const settings = new Map<string, (string | true)[]>();
  for (const [, name = '', value] of decodeKeepingStrayBytes(stdout).matchAll(/([^\n\0]+)(?:\n([^\0]*))?\0/g)) {
    settings.set(name, [...(settings.get(name) ?? []), value ?? true]);
  }
  return settings;
}

const values = fc.array(fc.oneof(gitSettingValue, fc.constant(true as const)), { maxLength: 3 });

test('a file is read as git reads it, before and after an edit', () => {
  const property = fc.property(gitConfigText, gitSettingName, values, (text, name, list) => {
    // git skips a byte-order mark only in a file, and this goes through its stdin.
    for (const each of [text, gitConfigFormat.write(text, [name], list)]) {
      expect(gitConfigFormat.read(each)).toEqual(readByGit(each.replace('\ufeff', '')));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('an edit gives the setting its values, and keeps all other settings and every comment', () => {
  const comments = (text: string) => text.match(/; why|# why|# note|# name = old|; \[user\].*/g);
  const property = fc.property(gitConfigText, gitSettingName, values, (text, name, list) => {
    const edited = gitConfigFormat.write(text, [name], list);
    const expected = gitConfigFormat.read(text).set(name, list);
    if (list.length === 0) expected.delete(name);
    expect(gitConfigFormat.read(edited)).toEqual(expected);
    expect(comments(edited)).toEqual(comments(text));
    expect(gitConfigFormat.write(edited, [name], list)).toBe(edited);
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

test('all that is read can be written', () => {
  const { read, write } = gitConfigFormat;
  const property = fc.property(gitConfigText, gitConfigText, (text, other) => {
    expect(read(write(text, [], read(other)))).toEqual(read(other));
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test('one value of a list is written without the others', () => {
  const text = '[safe]\n\tdirectory = /a # mine\n\tdirectory = /b\n';
  expect(gitConfigFormat.write(text, ['safe.directory', 0], '/c')).toBe(text.replace('/a', '/c'));
});

test.each([
  '[a\n',
  '[]\n',
  '[a b]\n',
  '[a]\n1x = y\n',
  '[a]\nx y\n',
  '[a]\nx # c\n',
  '[a]\nx = "y\n',
  '[a]\nx = \\q\n',
])('the text %j is refused, as git refuses it', (text) => {
  expect(readByGit(text)).toBeUndefined();
  expect(() => gitConfigFormat.read(text)).toThrow(`Line ${text.split('\n').length - 1} of`);
});
