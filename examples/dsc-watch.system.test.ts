import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const UNIT = join(import.meta.dirname, 'dsc-watch.service');

test('systemd finds no fault in the sample unit, and the manual shows the same one', () => {
  expect(spawnSync('systemd-analyze', ['verify', UNIT], { encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(import.meta.dirname, '../docs/applying.md'), 'utf8')).toContain(readFileSync(UNIT, 'utf8'));
});
