import { chmod, link, mkdir, readlink, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { inImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { timezone } from './timezone';

const ZONES = 'usr/share/zoneinfo';
const PARIS = `/${ZONES}/Europe/Paris`;
const paris = { zone: 'Europe/Paris' };

async function imageWith(folder, { target, copy, mode = 0o644, recorded }) {
  const image = inImage(timezone, folder);
  const zoneFile = await image.write(PARIS, 'TZif of Paris');
  await image.write(`${ZONES}/Asia/Tokyo`, 'TZif of Tokyo');
  await image.write('opt/zoneinfo/Europe/Paris', 'TZif of Tokyo');
  await symlink('Paris', folder.path('image', ZONES, 'Europe/Linked'));
  await link(zoneFile, folder.path('image', ZONES, 'Europe/HardLinked'));
  await mkdir(folder.path('image/etc'));
  await symlink(PARIS, folder.path('image/etc/chosen'));
  if (recorded !== undefined) await image.write('etc/timezone', recorded);
  if (target) await symlink(target, folder.path('image/etc/localtime'));
  else await chmod(await image.write('etc/localtime', copy), mode);
  return image;
}

test.for([
  { target: `..${PARIS}` },
  { target: 'chosen' },
  { target: `/${ZONES}/Europe/Linked`, recorded: '# ours\nEurope/Paris \r\n' },
  { target: `/${ZONES}/Europe/HardLinked`, recorded: 'Europe/Linked\n' },
  { copy: 'TZif of Paris' },
])('the zone is in effect with %j', async (setUp, { folder }) => {
  expect(await (await imageWith(folder, setUp)).passes(paris)).toBe(true);
});

test.for([
  [{ target: `.${PARIS}` }, 'does not lead to a time zone'],
  [{ target: 'localtime' }, 'does not lead to a time zone'],
  [{ target: '/opt/zoneinfo/Europe/Paris' }, "not that of the zone 'Europe/Paris'"],
  [{ copy: 'TZif of Tokyo', recorded: 'Europe/Paris\n' }, "not that of the zone 'Europe/Paris'"],
  [{ copy: '', recorded: 'Europe/Paris\n' }, 'does not lead to a time zone'],
  [{ copy: 'TZif of Paris', mode: 0o600 }, 'Not every user can read'],
  [{ target: PARIS, recorded: '' }, 'does not name this zone'],
])('the zone is not in effect with %j, and is mended', async ([setUp, cause], { folder }) => {
  const image = await imageWith(folder, setUp);
  expect((await image.get(paris)).notInEffect).toContain(cause);
  await image.set(paris);
  expect(await readlink(folder.path('image/etc/localtime'))).toBe(PARIS);
});

test('of a name file that is out of step, only the name changes', async ({ folder }) => {
  const image = await imageWith(folder, { target: `..${PARIS}`, recorded: '# ours\r\nAsia/Tokyo\r\n' });
  await image.set(paris);
  expect(await image.bytesOf('etc/timezone')).toBe('# ours\r\nEurope/Paris\r\n');
  expect(await readlink(folder.path('image/etc/localtime'))).toBe(`..${PARIS}`);
});
