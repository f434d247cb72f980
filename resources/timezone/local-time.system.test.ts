import { execFileSync } from 'node:child_process';
import { copyFile, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { inImage, runOnImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { timezone } from './timezone';

const ZONES = '/usr/share/zoneinfo';
const TIME = ['--date', '@1750000000', '+%z %Z'];

test.runIf(process.getuid() === 0).for([
  [symlink, `${ZONES}/Asia/Tokyo`],
  [symlink, `..${ZONES}/Asia/Tokyo`],
  [symlink, `.${ZONES}/Asia/Tokyo`],
  [symlink, `${ZONES}/Asia/Seoul`],
  [symlink, '/missing/zoneinfo/Asia/Tokyo'],
  [copyFile, `${ZONES}/Asia/Tokyo`],
  [copyFile, `${ZONES}/Europe/Paris`],
])('a test agrees with date, and a set reaches it: %o of %s', async ([make, source], { folder }) => {
  // The image has no database of its own, so it shares the one that date reads.
  const image = inImage(timezone, folder);
  await image.write('etc/timezone', 'Asia/Tokyo\n');
  await make(source, folder.path('image/etc/localtime'));
  const inTokyo = execFileSync('date', TIME, { env: { TZ: 'Asia/Tokyo' }, encoding: 'utf8' });
  const seen = () => runOnImage(folder, ['etc'], 'date "$@"', ...TIME);
  expect(await image.passes({ zone: 'Asia/Tokyo' })).toBe((await seen()) === inTokyo);
  await image.set({ zone: 'Asia/Tokyo' });
  expect(await seen()).toBe(inTokyo);
});
