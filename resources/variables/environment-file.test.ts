import { expect } from 'vitest';
import { BOM, inImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { environmentVariable } from './environment-variable';

const FILE = 'etc/environment';
const wanted = { name: 'A', value: 'new' };

async function imageWith(folder, files: Record<string, string>) {
  const image = inImage(environmentVariable, folder);
  for (const [path, bytes] of Object.entries(files)) await image.write(path, bytes);
  return image;
}

test.for([
  { rule: 'a comment after the value moves above it', before: 'A=new # why\n', after: '# why\nA=new\n' },
  { rule: "a '#' inside the old value is no comment", before: 'A="old #x"\nB=1', after: 'A="new"\nB=1' },
  { rule: 'only its own line loses the carriage return', before: 'A=new\r\nB=1\r\n', after: 'A=new\nB=1\r\n' },
  { rule: 'a new line has no carriage return', before: 'B=1\r\n', after: 'B=1\r\nA=new\n' },
  { rule: 'a continued value is replaced whole', before: 'A=x\\\n# c\n y\nB=1\n', after: 'A=new\n# c\nB=1\n' },
  { rule: "a line that continues another's is not ours", before: 'B=x\\\nA=new\n', after: 'B=x\\\nA=new\nA=new\n' },
  { rule: 'a new line does not continue an unfinished one', before: 'B=x\\\n', after: 'A=new\nB=x\\\n' },
  { rule: 'a later line that unsets it is replaced', before: 'A=new\nexport A\n', after: 'A=new\nexport A=new\n' },
  {
    rule: 'new text is UTF-8, beside bytes of another encoding',
    before: '# r\xe9sum\xe9\n',
    desired: { name: 'A', value: 'é' },
    after: '# r\xe9sum\xe9\nA="\xc3\xa9"\n',
  },
  {
    rule: 'a byte-order mark that hides it goes',
    before: `${BOM}A=new\n`,
    after: 'A=new\n',
    items: ['delete byte-order mark on line 1'],
  },
  {
    rule: 'a removal names the earlier values',
    before: 'A=1\nB=2\nA=3\\\n4\n',
    desired: { name: 'A', _exist: false },
    after: 'B=2\n',
    items: ['delete earlier value of A: 1'],
  },
])('$rule', async ({ before, desired = wanted, after, items = [] }, { folder }) => {
  const image = await imageWith(folder, { [FILE]: before });
  expect(await image.set(desired)).toEqual(items);
  expect(await image.bytesOf(FILE)).toBe(after);
});

test.for([
  ['etc/default/locale', '# generated\nA="other"\n', /Line 2 of '.*locale' is read later/],
  ['etc/security/pam_env.conf', 'A DEFAULT=new OVERRIDE="an other"\n', /Line 1 of '.*pam_env.conf'/],
  ['etc/security/pam_env.conf', 'A\n', "unsets 'A'"],
  ['etc/environment.d/proxy.conf', 'A=other\n', /Line 1 of '.*proxy.conf'/],
  [FILE, `B=${'x'.repeat(9000)}\nA=new\n`, /stops at line 1 .* too long/],
  [FILE, 'B=1\nA="one\ntwo"\n', 'the quote on line 2'],
])('a value is refused for what %s holds', async ([path, text, cause], { folder }) => {
  const image = await imageWith(folder, { [FILE]: 'A=new\n', [path]: text });
  expect(await image.passes(wanted)).toBe(false);
  await expect(image.set(wanted)).rejects.toThrow(cause);
});

test.for([
  { 'etc/default/locale': 'A="new"\nB=other\n' },
  { 'etc/security/pam_env.conf': 'A DEFAULT=${A}:more\n' },
  { 'etc/security/pam_env.conf': 'A DEFAULT=other\n', 'etc/pam.d/login': 'session required pam_env.so\n' },
  { 'etc/environment.d/50-early.conf': 'A=other\n', 'usr/lib/environment.d/990-snap.conf': 'A=$A:more\n' },
  { 'etc/environment.d/site.conf': '', 'usr/lib/environment.d/site.conf': 'A=other\n' },
])('a value is in effect beside %j', async (files, { folder }) => {
  expect(await (await imageWith(folder, { [FILE]: 'A=new\n', ...files })).passes(wanted)).toBe(true);
});

test('an export holds only what a document can give, and what is in effect', async ({ folder }) => {
  const image = await imageWith(folder, { [FILE]: 'A="a"\r\n9=x\nLANG=C\n', 'etc/default/locale': 'LANG=fr\n' });
  expect(await image.export()).toMatchObject([{ name: 'A', value: 'a' }]);
  expect(image.logged).toEqual([expect.stringContaining("'LANG' is left out")]);
});
