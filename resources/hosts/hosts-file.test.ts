import { expect } from 'vitest';
import { toMap, toPlain } from '#shared/value/plain';
import { BOM, inImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { hostEntry } from './host-entry';

const HOSTS = 'etc/hosts';
const box = { name: 'box', address: '192.0.2.5' };
const gone = { name: 'box', _exist: false };

async function imageWith(folder, hosts: string, isMulti = false) {
  const image = inImage(hostEntry, folder);
  await image.write(HOSTS, hosts);
  if (isMulti) await image.write('etc/host.conf', '# resolver\nmulti on\n');
  return image;
}

test.for([
  {
    rule: 'a name that moves leaves its neighbours',
    before: '127.0.0.1\tbox  localhost # lo\n',
    after: '127.0.0.1\tlocalhost # lo\n192.0.2.5\tbox\n',
  },
  {
    rule: 'a name that goes leaves its neighbours',
    before: '127.0.0.1 localhost box lo\n::1 box\n',
    desired: gone,
    after: '127.0.0.1 localhost lo\n',
    items: ['delete host name box: ::1'],
  },
  {
    rule: 'a name alone keeps its line, spelling and comment',
    before: '  10.0.0.1    Box\t# r\xe9sum\xe9\r\n10.0.0.2 web',
    after: '  192.0.2.5    Box\t# r\xe9sum\xe9\r\n10.0.0.2 web',
  },
  {
    rule: 'a second line loses only the name',
    before: '192.0.2.1 box\n192.0.2.2 box mail wiki\n',
    after: '192.0.2.5 box\n192.0.2.2 mail wiki\n',
    items: ['delete host name box: 192.0.2.2'],
  },
  {
    rule: 'an alias that shadows the entry is taken off its line',
    before: '127.0.1.1 pc box\n192.0.2.5 box\n',
    after: '127.0.1.1 pc\n192.0.2.5 box\n',
  },
  {
    rule: 'listed aliases move along, and the others stay',
    before: '127.0.0.1 box b localhost\n',
    desired: { ...box, aliases: ['b'] },
    after: '127.0.0.1 localhost\n192.0.2.5\tbox b\n',
    items: ['delete host name b: 127.0.0.1'],
  },
  {
    rule: 'an alias that the list drops is named',
    before: '192.0.2.5  box  old\tkept # why\n',
    desired: { ...box, aliases: ['new', 'kept'] },
    after: '192.0.2.5  box\tkept new # why\n',
    items: ['delete host name old: 192.0.2.5'],
  },
  {
    rule: "the names on someone else's line are not the entry's aliases",
    before: '192.0.2.5 web box www\n',
    desired: { ...box, aliases: ['b'] },
    after: '192.0.2.5 web www\n192.0.2.5\tbox b\n',
  },
  {
    rule: 'a listed alias is taken off a line that shadows it',
    before: '10.0.0.1 old www\n192.0.2.5 box www\n',
    desired: { ...box, aliases: ['www'] },
    after: '10.0.0.1 old\n192.0.2.5 box www\n',
    items: ['delete host name www: 10.0.0.1'],
  },
  {
    rule: "with 'multi on', a second address goes",
    before: '192.0.2.5 box\n192.0.2.6 box\n',
    isMulti: true,
    after: '192.0.2.5 box\n',
    items: ['delete host name box: 192.0.2.6'],
  },
  {
    rule: 'the entry goes before a line of ::1, which answers for IPv4 too',
    before: '::1 localhost box\n192.0.2.5 box\n',
    after: '192.0.2.5\tbox\n::1 localhost box\n',
  },
  {
    rule: 'a byte-order mark that hides the entry goes',
    before: `${BOM}192.0.2.5 box\n`,
    after: '192.0.2.5 box\n',
    items: ['delete byte-order mark on line 1'],
  },
  {
    rule: 'a byte-order mark goes before it hides the next line',
    before: `${BOM}192.0.2.5 box\n127.0.0.1 localhost\n`,
    desired: gone,
    after: '127.0.0.1 localhost\n',
    items: ['delete byte-order mark on line 1'],
  },
  { rule: 'a harmless byte-order mark stays', before: `${BOM}# a\r\n`, after: `${BOM}# a\r\n192.0.2.5\tbox\r\n` },
  { rule: 'a carriage return alone ends no line', before: '# a\r', after: '# a\r\n192.0.2.5\tbox\n' },
])('$rule', async ({ before, desired = box, isMulti, after, items = [] }, { folder }) => {
  const image = await imageWith(folder, before, isMulti);
  expect(await image.set(desired)).toEqual(items);
  expect(await image.bytesOf(HOSTS)).toBe(after);
});

test.for([
  ['another letter case', '192.0.2.5 BOX B\n', { ...box, aliases: ['b'] }],
  ['another order of aliases', '192.0.2.5 box b a\n', { ...box, aliases: ['a', 'b'] }],
  ['another spelling of IPv6', '2001:0DB8:0:0::0005 box\n', { name: 'box', address: '2001:db8::5' }],
  ["a place on someone else's line", '192.0.2.5 web box\n', box],
  ['a later line that no lookup reaches', '192.0.2.5 box\n192.0.2.6 box\n', box],
])('an entry with %s is left alone', async ([, hosts, desired], { folder }) => {
  expect(await (await imageWith(folder, hosts)).passes(desired)).toBe(true);
});

test("with 'multi on', hosts can share an alias", async ({ folder }) => {
  const image = await imageWith(folder, '192.0.2.4 one web\n192.0.2.5 box web\n', true);
  expect(await image.passes({ ...box, aliases: ['web'] })).toBe(true);
});

test('an entry that no lookup would find is refused with the cause', async ({ folder }) => {
  const image = await imageWith(folder, '# ours\nfe80::1%eth0 box\n192.0.2.5 box\n');
  await expect(image.set({ name: 'box', address: 'fe80::1%eth0' })).rejects.toThrow(/Line 2 .* has a zone/);
  await image.write('etc/nsswitch.conf', 'passwd: files\nhosts: dns # files\n');
  await expect(image.set(box)).rejects.toThrow(/Line 2 of '.*nsswitch.conf'/);
  await image.write(HOSTS, Buffer.from('\ufeff192.0.2.5 box\r\n', 'utf16le').toString('latin1'));
  await expect(image.set(box)).rejects.toThrow('UTF-16');
});

test('an export has every name that is in effect, and passes its test', async ({ folder }) => {
  const image = await imageWith(folder, '10.0.0.1 a b\n10.0.0.2 b c\n10.0.0.3 d b\nfe80::1%eth0 e\n');
  const states = await image.export();
  expect(states.map(({ name, address }) => `${name} ${address}`)).toEqual(['a 10.0.0.1', 'c 10.0.0.2', 'd 10.0.0.3']);
  expect(image.logged).toEqual([expect.stringContaining("'e' is left out")]);
  for (const state of states) expect(await image.passes(state)).toBe(true);
});

test.for([
  ['moves', { name: 'box', address: '192.0.2.1' }, { restored: ['address'] }, '192.0.2.1 box b\n'],
  ['removes', gone, { restored: [], wasCreated: true }, ''],
])('a revert from states %s the aliases with their host', async ([, properties, change, reverted], { folder }) => {
  const image = await imageWith(folder, '192.0.2.5 box b\n');
  const after = toMap(await image.get(box));
  await image.set(toPlain(hostEntry.revert({ properties: toMap(properties), after, ...change }).properties));
  expect(await image.bytesOf(HOSTS)).toBe(reverted);
});
