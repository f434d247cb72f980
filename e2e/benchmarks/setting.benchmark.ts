import { readFileSync, writeFileSync } from 'node:fs';
import type { Folder } from '#testing/folder';
import { documentWith } from '../console/console-page';
import { expect, test } from '../support/test';
import { times } from './support/documents';
import { median, record, recordRatio, rounded } from './support/figures';
import { DSC_CONSOLE, run } from './support/programs';

/** Sections of 20 keys, in about 500 bytes each. */
const iniOf = (bytes: number) =>
  times(bytes / 500, (section) => {
    const keys = times(20, (key) => `option_${key} = value ${String(section).padStart(6, '0')}\n`);
    return `[section ${section}]\n${keys.join('')}\n`;
  }).join('');

const COMMANDS = { set: ['set'], plan: ['plan'], apply: ['apply', '--yes'] };

/** Runs a command on a fresh file, with a Setting that changes a key in the middle of it. */
function measure(home: Folder, command: readonly string[], bytes: number) {
  const properties = { path: 'big.ini', section: `section ${bytes / 1000}`, key: 'option_7', value: 'changed' };
  writeFileSync(home.path('big.ini'), iniOf(bytes));
  writeFileSync(home.path('big.yaml'), documentWith([{ name: 'key', type: 'DscConsole/Setting', properties }]));
  const time = ['time', '--format=%M', '--output=memory'];
  const { milliseconds, stdout } = run(home, [...time, ...DSC_CONSOLE, 'config', ...command, '--file', 'big.yaml']);
  expect(stdout).toContain('changed');
  expect(readFileSync(home.path('big.ini'), 'utf8').includes('option_7 = changed')).toBe(command !== COMMANDS.plan);
  return { milliseconds, megabytes: (Number(readFileSync(home.path('memory'), 'utf8')) * 1024) / 1e6 };
}

test('a Setting on a large INI file', ({ folder }) => {
  for (const [name, command] of Object.entries(COMMANDS)) {
    const rounds = times(3, () => [5_000_000, 500_000].map((bytes) => measure(folder, command, bytes)));
    const medians = (figure: string) => [0, 1].map((size) => median(rounds.map((round) => round[size][figure])));
    const [large, small] = medians('megabytes');
    const what = `Setting, config ${name}`;
    const from = `${rounded(large)} MB / ${rounded(small)} MB`;
    recordRatio(`${what}: time for 5 MB / for 500 kB`, medians('milliseconds'), { atMost: 15 });
    record(`${what}: memory for 5 MB / for 500 kB`, { value: large / small, unit: '×', atMost: 15, from });
    record(`${what}: peak memory for 5 MB`, { value: large, unit: 'MB', atMost: 200 });
  }
});
