import { readFile, truncate } from 'node:fs/promises';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '#shared/limits';
import { toMap } from '#shared/value/plain';
import { Secret } from '#shared/value/secret';
import { describeBuiltIn } from '#testing/built-in';
import { setting } from './setting';

const UNIT = 'etc/systemd/system/a.service';
const VENDOR = 'usr/lib/systemd/system/a.service';

/** The entry, the drop-ins, and the entry's own file. */
const OVERRULED = [
  ['by a drop-in of its unit', 'User=a', { [`${UNIT}.d/x.conf`]: 'User=b' }, UNIT],
  ['from another folder of systemd', 'User=a', { [`${UNIT}.d/x.conf`]: 'User=b' }, VENDOR],
  ['by a later drop-in', 'User=a', { [`${UNIT}.d/2.conf`]: 'User=b' }, `${UNIT}.d/1.conf`],
  ['by a list that is cleared', 'ExecStart=/a', { [`${UNIT}.d/x.conf`]: 'ExecStart=\nExecStart=/b' }, UNIT],
  ['by the same variable', 'Environment=A=1', { [`${UNIT}.d/x.conf`]: 'Environment=A=2' }, UNIT],
  ["by PHP's conf.d", 'memory_limit=1G', { 'php/conf.d/x.ini': 'memory_limit=2G' }, 'php/php.ini'],
] as const;

const IN_EFFECT = [
  ['an earlier drop-in', 'User=a', { [`${UNIT}.d/1.conf`]: 'User=b' }, `${UNIT}.d/2.conf`],
  ['a file that is no drop-in', 'User=a', { [`${UNIT}.d/x.conf.bak`]: 'User=b' }, UNIT],
  ['a last drop-in that agrees', 'User=a', { [`${UNIT}.d/1.conf`]: 'User=b', [`${UNIT}.d/2.conf`]: 'User=a' }, UNIT],
  ['a drop-in that is masked', 'User=a', { [`${VENDOR}.d/x.conf`]: 'User=b', [`${UNIT}.d/x.conf`]: '' }, UNIT],
  ['a drop-in that adds to a list', 'Environment=A=1', { [`${UNIT}.d/x.conf`]: 'Environment=B=2' }, UNIT],
  ['another route', 'Gateway=a', { 'a.network.d/x.conf': 'Gateway=b' }, 'a.network'],
] as const;

async function instanceWith(folder, entry: string, dropIns: Record<string, string>, own: string) {
  for (const [name, lines] of Object.entries(dropIns)) await folder.write(name, `[s]\n${lines}\n`);
  const [key, value] = entry.split(/=(.*)/);
  return { path: await folder.write(own, `[s]\n${entry}\n`), section: 's', key, value };
}

describeBuiltIn(setting, (test, isSpawned) => {
  test.for([
    [
      'JSON keeps its comments and every digit',
      'a.json',
      '{\n  // why\n  "id": 9007199254740993,\n  "web": { "port": 80 }\n}',
      { key: 'web.port', value: 81 },
      '{\n  // why\n  "id": 9007199254740993,\n  "web": { "port": 81 }\n}',
    ],
    ['a key with dots of its own is found', 'a.json', '{"a.b": 1}', { key: 'a.b', value: null }, '{"a.b": null}'],
    ['an empty file gets its first key', 'a.json', '', { key: ['a.b'], value: [] }, '{\n  "a.b": []\n}\n'],
    ['digits index an array', 'a.yml', 'a: # c\r\n- x\r\n', { key: 'a.0', value: 'no' }, 'a: # c\r\n- "no"\r\n'],
    ['a YAML key is removed', 'rc', 'a: 1\nb: 2 # c\n', { format: 'yaml', key: 'a', _exist: false }, 'b: 2 # c\n'],
    [
      'INI changes the key of the right section only',
      'a.ini',
      'k=0\n[a]\nk  = "1" ; c\n[b]\nk=2\n',
      { section: 'a', key: 'k', value: 5 },
      'k=0\n[a]\nk  = "5" ; c\n[b]\nk=2\n',
    ],
    ['an INI key is removed', 'a.ini', '[a]\nk=1\n; c\nk=2\n', { section: 'a', key: 'k', _exist: false }, '[a]\n; c\n'],
    [
      'an array gives the values of a repeated key',
      'a.service',
      '[Service]\nEnvironment=A=1\nUser=a\nEnvironment=B=2\n',
      { section: 'Service', key: 'Environment', value: ['B=2', 'C=3'] },
      '[Service]\nUser=a\nEnvironment=B=2\nEnvironment=C=3\n',
    ],
    [
      'text that YAML 1.1 misreads gets its quotes',
      'a.yml',
      'a: 22:22\n',
      { key: 'a', value: '22:22' },
      'a: "22:22"\n',
    ],
  ])('%s', async ([, name, before, input, after], { folder, resource }) => {
    await resource.converge({ path: await folder.write(name, before), ...input });
    expect(await folder.read(name)).toBe(after);
  });

  test('UTF-16 stays UTF-16, and a secret stays hidden', async ({ folder, resource }) => {
    const path = await folder.write('a.json', Buffer.from('\ufeff{"token": "old-secret"}', 'utf16le'));
    const { beforeState } = await resource.converge({ path, key: 'token', value: new Secret('new-secret') });
    expect(beforeState.value).toBe('<secureValue>');
    expect(await readFile(path, 'utf16le')).toBe('\ufeff{"token": "new-secret"}');
  });

  test('what would lose data is refused, with the place', async ({ folder, resource }) => {
    const path = await folder.write('a.json', '{"a": "text", "list": [1, 2]}');
    await resource.refuses({ path, key: 'a.b', value: 1 }, /'a' is a string, not an object/);
    await resource.refuses({ path, key: 'list.0', _exist: false }, /Set the whole array/);
    await resource.refuses({ path: await folder.write('b.json', '{\n"a" 1}'), key: 'a', value: 1 }, /b\.json:2:5/);
    await resource.refuses({ path: 'a.conf', key: 'a', value: 1 }, /Set 'format'/);
    await resource.refuses({ path: 'a.ini', key: 'a', value: 'x\n[evil]' }, /read as a comment, a key or a header/);
  });

  test('the plan names the value that a repeated key loses', async ({ folder, resource }) => {
    const path = await folder.write('a.ini', 'k=1\nk=2\n');
    expect((await resource.plan({ path, key: 'k', value: 3 })).effects).toMatchObject([
      { kind: 'file', format: 'ini' },
      { kind: 'item', action: 'delete', noun: 'value', name: '2 of k', before: '2' },
    ]);
  });

  test.for(['ini', 'json', 'yaml'])('%s is refused above its limit', async (format, { folder, resource }) => {
    const path = await folder.write(`a.${format}`, '');
    const limit = LIMITS[`${format}FileBytes`];
    await truncate(path, limit + 1);
    await expect(resource.test({ path, key: 'a', value: 1 })).rejects.toThrow(`larger than ${limit / 2 ** 20} MiB`);
  });

  // How the type is called makes no difference to the rest, and spawning it is slow.
  if (isSpawned) return;

  test.for(OVERRULED)('a value is overruled %s', async ([, entry, dropIns, own], { folder, resource }) => {
    const desired = await instanceWith(folder, entry, dropIns, own);
    expect(await resource.test(desired)).toMatchObject({ inDesiredState: false });
    await resource.refuses(desired, `Line 2 of '${folder.path(Object.keys(dropIns).join())}' is read later`);
  });

  test.for(IN_EFFECT)('a value is in effect despite %s', async ([, entry, dropIns, own], { folder, resource }) => {
    const desired = await instanceWith(folder, entry, dropIns, own);
    expect(await resource.test(desired)).toMatchObject({ inDesiredState: true });
  });

  test('a removal concerns its own file alone', async ({ folder, resource }) => {
    const { path, section, key } = await instanceWith(folder, 'User=a', { [`${UNIT}.d/x.conf`]: 'User=b' }, UNIT);
    await resource.converge({ path, section, key, _exist: false });
    expect(await folder.read(UNIT)).toBe('[s]\n');
  });
});

test.each([
  ['a removed key whose value was secret', { path: 'a.ini' }, [], false, /without its value/],
  ['a value that had comments', { path: 'a.ini', value: 'a' }, [{ noun: 'comment' }], true, /comments/],
  ['a YAML word that may have had no quotes', { path: 'a.yml', value: 'no' }, [], true, /in quotes/],
])('a revert from states says what it cannot restore of %s', (_name, given, items, isSet, note) => {
  const { properties, unrestorable } = setting.revert({ properties: toMap(given), items, folder: resolve('site') });
  expect(properties?.get('path')).toBe(isSet ? resolve('site', given.path) : undefined);
  expect(unrestorable).toMatch(note);
});
