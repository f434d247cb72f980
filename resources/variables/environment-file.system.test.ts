import { expect } from 'vitest';
import { BOM, inImage, runOnImage } from '#testing/system-tables';
import { test } from '#testing/test';
import { environmentVariable } from './environment-variable';

const ONE_CALL = 'session required pam_env.so\n';
const TWO_CALLS = `${ONE_CALL}session required pam_env.so readenv=1 envfile=/etc/default/locale\n`;
const MOUNTED = ['etc/environment', 'etc/pam.d', 'etc/security', 'etc/default', 'etc/environment.d'];
const wanted = { name: 'A', value: 'new value' };

async function imageWith(folder, files: Record<string, string>, calls = TWO_CALLS) {
  const image = inImage(environmentVariable, folder);
  const service = `auth sufficient pam_permit.so\naccount sufficient pam_permit.so\n${calls}`;
  const stock = { 'etc/security/pam_env.conf': '', 'etc/default/locale': '', 'etc/environment.d/empty': '' };
  const all = { ...stock, 'etc/pam.d/login': service, 'etc/pam.d/runuser': service, ...files };
  for (const [path, bytes] of Object.entries(all)) await image.write(path, bytes);
  return image;
}

/** The value that a session gets. `runuser` opens one with the image's pam_env lines, and does nothing else. */
async function valueInSession(folder) {
  const printed = await runOnImage(folder, MOUNTED.slice(0, -1), 'runuser -u root -- printenv A; true');
  return printed === '' ? undefined : printed.slice(0, -1);
}

const asRoot = test.runIf(process.getuid() === 0);

asRoot.for([
  'A=plain words \n',
  'A="quoted" # why\n',
  'A=\'mixed"\n',
  'A="in"side"\n',
  'A="cut#off"\n',
  'A="crlf"\r\nB=1\r\n',
  'A=one\\ \n\n# between\n  two\n',
  'A=one\\\r\nB=1\r\n',
  'B=one\\\nA=two\n',
  'B=unfinished\\\n',
  'A=unfinished\\\n',
  '\t export A=1\nexport  A=2\nA =3',
  'A=1\nA\n',
  'A=\n',
  `${BOM}A=1\n`,
])('a value is read as pam_env reads it, and a set reaches a session: %j', async (text, { folder }) => {
  const image = await imageWith(folder, { 'etc/environment': text });
  const { value, notInEffect } = await image.get({ name: 'A' });
  expect(notInEffect === undefined ? value : undefined).toBe(await valueInSession(folder));
  await image.set(wanted);
  expect(await valueInSession(folder)).toBe(wanted.value);
});

asRoot.for([8190, 8191])('the limit of a line is that of pam_env: %i bytes', async (length, { folder }) => {
  const image = await imageWith(folder, { 'etc/environment': `${'B='.padEnd(length, 'x')}\nA=new value\n` });
  expect(await image.passes(wanted)).toBe((await valueInSession(folder)) === wanted.value);
});

asRoot.for([
  ['etc/default/locale', 'A=other\n', TWO_CALLS, false],
  ['etc/default/locale', 'A=other\n', ONE_CALL, true],
  ['etc/security/pam_env.conf', 'A DEFAULT=other\n', TWO_CALLS, false],
  ['etc/security/pam_env.conf', 'A\n', TWO_CALLS, false],
  ['etc/security/pam_env.conf', 'A=other\n', TWO_CALLS, false],
  ['etc/security/pam_env.conf', 'A DEFAULT=other \n', TWO_CALLS, true],
  ['etc/security/pam_env.conf', ' A DEFAULT=other\n', TWO_CALLS, true],
  ['etc/security/pam_env.conf', 'A DEFAULT="new value"\n', TWO_CALLS, true],
  ['etc/security/pam_env.conf', 'A OVERRIDE=other\n', ONE_CALL, true],
])('%s with %j overrules it only if pam_env reads it later', async ([path, text, calls, holds], { folder }) => {
  const image = await imageWith(folder, { 'etc/environment': 'A=new value\n', [path]: text }, calls);
  expect((await valueInSession(folder)) === wanted.value).toBe(holds);
  expect(await image.passes(wanted)).toBe(holds);
});

asRoot.for(['50-early.conf', '99-late.conf'])(
  "a test agrees with systemd's generator: %s",
  async (name, { folder }) => {
    const image = await imageWith(folder, {
      'etc/environment': 'A=ours\n',
      [`etc/environment.d/${name}`]: 'A=other\n',
    });
    const generator = '/usr/lib/systemd/user-environment-generators/30-systemd-environment-d-generator';
    const printed = await runOnImage(folder, MOUNTED, `HOME="$PWD" ${generator}`);
    expect(printed).toMatch(/^A=/m);
    expect(await image.passes({ name: 'A', value: 'ours' })).toBe(/^A=ours$/m.test(printed));
  },
);
