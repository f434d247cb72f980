import { mkdir, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { freshSystem } from '#testing/system-root';
import { test } from '#testing/test';

const SECRET = ['-p', '{"parameters": {"variableApiTokenValue": "t0ken-of-the-api"}}'];

async function setUpByHand(folder) {
  const root = await freshSystem(folder, 'first', {
    'etc/passwd': 'root:x:0:0:root:/root:/bin/sh\ndeploy:x:2001:2000:[ops] Deploy:/srv/deploy:/bin/sh\n',
    'etc/group': 'root:x:0:\ndocker:x:998:deploy\nsudo:x:27:deploy\nweb:x:2000:\n',
    'etc/shadow': 'deploy:$6$salt$storedhash:19000::::::\n',
    'etc/hosts': '127.0.0.1 localhost\n10.0.0.5 db.example.com db\nfd00::5 db.example.com\n',
    'etc/environment': 'API_TOKEN=t0ken-of-the-api\nPROMPT="[a b]"\n',
    'etc/cron.d/site': '0 3 * * * deploy [ -d /srv ] && /opt/backup $(date +\\%F)\n',
  });
  await mkdir(`${root}/etc/systemd/system/multi-user.target.wants`, { recursive: true });
  await symlink('/lib/systemd/system/web.service', `${root}/etc/systemd/system/multi-user.target.wants/web.service`);
  await symlink('/usr/share/zoneinfo/Europe/Paris', `${root}/etc/localtime`);
}

async function succeeds(folder, ...words: string[]) {
  const { exitCode, stdout, stderr } = await cli(folder, words);
  expect(exitCode, stderr).toBe(0);
  return stdout;
}

test('an export holds what was chosen, and with --all what came with the system too', async ({ folder }) => {
  await setUpByHand(folder);
  const exported = (...words: string[]) => succeeds(folder, 'export', '-r', 'first', '-o', 'json', ...words);
  const [usual, all] = [await exported(), await exported('--all')];
  const { resources } = JSON.parse(usual);
  expect(resources.map(({ name }) => name)).toEqual([
    ...['Group docker', 'Group sudo', 'Group web', 'User deploy', expect.stringMatching(/^Job /)],
    ...['Variable API_TOKEN', 'Variable PROMPT', 'Host db.example.com', 'Host db.example.com (IPv6)'],
    ...['Timezone Europe/Paris', 'Service web'],
  ]);
  expect(resources[3].dependsOn).toContain("[resourceId('DscConsole/Group', 'Group web')]");
  expect(all).toMatch(/User root.*Host localhost/);
  expect(all).not.toMatch(/storedhash|t0ken|Process|Apt/);
  for (const document of [usual, all])
    await succeeds(folder, 'config', '-r', 'first', ...SECRET, 'test', '--fail-on-drift', '-i', document);
});

// Only root can give the new account its home folder.
test.runIf(process.getuid() === 0)('an export that is applied to another root exports the same', async ({ folder }) => {
  await setUpByHand(folder);
  await freshSystem(folder, 'second');
  const document = await succeeds(folder, 'export', '--system-root', 'first');
  const apply = (...words: string[]) =>
    succeeds(folder, 'config', '-r', 'second', ...SECRET, 'set', '-i', document, ...words);
  const changesIn = (output: string) => JSON.parse(output).results.map(({ result }) => result.changedProperties);
  expect(changesIn(await apply('--what-if'))).toEqual(changesIn(await apply()));
  expect(await succeeds(folder, 'export', '--system-root', 'second')).toBe(document);
  expect(changesIn(await apply()).flat()).toEqual([]);
});

test('an export of the running machine tests as matching', async ({ folder }) => {
  const types = [
    'DSC.PackageManagement/*',
    'DscConsole/User',
    'DscConsole/Group',
    'DscConsole/Host',
    'DscConsole/Service',
  ];
  await folder.write('machine.yaml', await succeeds(folder, 'export', ...types.flatMap((type) => ['--type', type])));
  await succeeds(folder, 'config', 'test', '--fail-on-drift', '-f', 'machine.yaml');
});
