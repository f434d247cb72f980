import { existsSync } from 'node:fs';
import { chown, readFile } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import { instance } from '#testing/history';
import { documentText } from '#testing/run';
import { freshSystem } from '#testing/system-root';
import { test } from '#testing/test';

const PASSWD = 'root:x:0:0::/root:/bin/sh\nann:x:1001:50::/home/ann:/bin/sh\nbob:x:1000:1500:Bob:/home/bob:/bin/bash\n';
const GROUP = 'root:x:0:\nops:x:50:bob\ndev:x:51:ann,bob\nbob:x:1500:\n';
const GSHADOW = 'root:*::\nops:!:ann:bob\ndev:!::ann,bob\nbob:!::\n';

const user = (properties: { name: string }) => instance('User', `User ${properties.name}`, properties);
const group = (properties: { name: string }) => instance('Group', `Group ${properties.name}`, properties);

async function image(folder, files: object = {}) {
  const root = await freshSystem(folder, 'image', {
    'etc/passwd': PASSWD,
    'etc/group': GROUP,
    'etc/gshadow': GSHADOW,
    'etc/login.defs': 'USERGROUPS_ENAB yes\nMAIL_DIR /var/mail\n',
    'etc/skel/.profile': 'umask 022\n',
    'home/bob/notes': 'Mine.\n',
    'var/mail/bob': 'Hello.\n',
    ...files,
  });
  for (const path of ['home/bob', 'var/mail/bob']) await chown(`${root}/${path}`, 1000, 1500);
  const config = (words: string[], document: string) => cli(folder, ['config', '-r', root, ...words, '-i', document]);
  const applyText = async (document: string) => {
    const { exitCode, stderr } = await config(['apply', '--yes'], document);
    expect(exitCode, stderr).toBe(0);
    return stderr;
  };
  return {
    has: (path: string) => existsSync(`${root}/${path}`),
    databases: () =>
      Promise.all(['passwd', 'group', 'gshadow'].map((name) => readFile(`${root}/etc/${name}`, 'latin1'))),
    run: (verb: string, ...resources: object[]) => config([verb], documentText({ resources })),
    /** Gives the plan. */
    apply: (...resources: object[]) => applyText(documentText({ resources })),
    revert: async () => applyText((await cli(folder, ['history', 'revert', 'latest-set'])).stdout),
  };
}

// Only root can give files to the image's users, and have the tools work in a chroot.
describe.runIf(process.getuid() === 0)('accounts', () => {
  test.for([
    [user({ name: 'bob', groups: ['ops'], membership: 'exact' }), ['- membership of dev']],
    [group({ name: 'dev', members: ['ann'], membership: 'exact' }), ['- member bob']],
    [group({ name: 'dev', _exist: false }), ['- member ann', '- member bob']],
    [group({ name: 'ops', gid: 60 }), ['primary group id of ann: 50 → 60', 'files left with the id 50']],
    [user({ name: 'bob', uid: 1200 }), ['owner of the files in /home/bob: 1000 → 1200', 'files left with the id 1000']],
    [user({ name: 'bob', group: 'dev' }), ['group of the files in /home/bob: bob → dev']],
    [user({ name: 'cat' }), ['+ group cat', '+ home folder /home/cat']],
    [
      user({ name: 'bob', removeHome: true, _exist: false }),
      [
        '- membership of ops',
        '- group bob: 1500',
        '- home folder /home/bob',
        '- mail spool /var/mail/bob',
        '/etc/subuid',
      ],
    ],
  ] as const)(
    'the plan names what else changes, and a revert restores the ids: %#',
    async ([desired, named], { folder }) => {
      const system = await image(folder, { 'etc/subuid': 'bob:100000:65536\n' });
      const entries = async () => (await system.databases()).map((text) => text.split('\n').sort());
      const before = await entries();
      const plan = await system.apply(desired);
      for (const text of named) expect(plan).toContain(text);
      await system.revert();
      expect(await entries()).toEqual(before);
    },
  );

  test('the revert of a new user keeps the group and the home folder that were there', async ({ folder }) => {
    const system = await image(folder, {
      'etc/group': `cat:x:70:\n${GROUP}`,
      'etc/gshadow': `cat:hash:ann:\n${GSHADOW}`,
      'home/cat/old': '',
    });
    const before = await system.databases();
    await system.apply(user({ name: 'cat', removeHome: true }));
    await system.revert();
    expect(await system.databases()).toEqual(before);
    expect(system.has('home/cat/old')).toBe(true);
  });

  test.for(['yes', 'no'])(
    'it removes those that it made unless they are in use (USERGROUPS_ENAB %s)',
    async (setting, { folder }) => {
      const system = await image(folder, { 'etc/login.defs': `USERGROUPS_ENAB ${setting}\n` });
      const before = await system.databases();
      await system.apply(user({ name: 'cat' }), user({ name: 'dan', groups: ['cat'] }));
      await folder.write('image/home/dan/.profile', 'umask 077\n');
      expect(await system.revert()).toContain("'/home/dan' stays");
      expect(await system.databases()).toEqual(before);
      expect([system.has('home/cat'), system.has('home/dan/.profile')]).toEqual([false, true]);
    },
  );

  test.for([
    [group({ name: 'ops', members: ['bob'] }), 'ops:!::\n'],
    [group({ name: 'ops', members: ['bob'], membership: 'exact' }), 'ops:!::bob,ann\n'],
    [user({ name: 'bob', groups: ['ops'] }), 'ops:!::\n'],
    [user({ name: 'ann', groups: ['dev'], membership: 'exact' }), 'ops:!::bob,ann\n'],
  ] as const)(
    'a membership on which gshadow disagrees fails the test, and is mended: %#',
    async ([desired, gshadow], { folder }) => {
      const system = await image(folder, { 'etc/gshadow': gshadow });
      expect((await system.run('test', desired)).stdout).toMatch(/line 1 of '[^']*gshadow'.*"inDesiredState":false/);
      await system.apply(desired);
      expect(await system.databases()).toEqual([PASSWD, GROUP, 'ops:!::bob\n']);
    },
  );

  test.for([
    [
      { 'etc/passwd': `bob:x:7:7::/:/bin/false\n${PASSWD}` },
      user({ name: 'bob', shell: '/bin/bash' }),
      'line 1 and again on line 4',
    ],
    [{ 'etc/passwd': `${PASSWD}bob:x:7:7::/:\n` }, user({ name: 'bob', _exist: false }), 'line 3 and again on line 4'],
    [
      { 'etc/group': `${GROUP}ops:x:50:ann\n` },
      group({ name: 'ops', members: ['bob'], membership: 'exact' }),
      'again on line 5',
    ],
    [
      { 'etc/group': `${GROUP}ops:x:50:ann\n` },
      user({ name: 'ann', groups: ['dev'], membership: 'exact' }),
      'again on line 5',
    ],
    [
      { 'etc/group': `${GROUP} web:x:80:\n` },
      group({ name: 'web', _exist: false }),
      'white space before it, on line 5',
    ],
    [
      { 'etc/group': GROUP.replace(',', ', ') },
      user({ name: 'bob', groups: ['ops'], membership: 'exact' }),
      'on line 3',
    ],
    [
      { 'etc/passwd': PASSWD.replace('/home/ann', '/home/bob/ann') },
      user({ name: 'bob', removeHome: true, _exist: false }),
      "home folder of 'ann'",
    ],
    [{ 'home/ann/file': '' }, user({ name: 'ann', removeHome: true, _exist: false }), "does not belong to 'ann'"],
  ] as const)(
    'what the tools cannot do fails the test, and is refused up front: %#',
    async ([files, desired, cause], { folder }) => {
      const system = await image(folder, files);
      const before = await system.databases();
      expect((await system.run('test', desired)).stdout).toContain('"inDesiredState":false');
      expect((await system.run('set', desired)).stderr).toContain(cause);
      expect(await system.databases()).toEqual(before);
    },
  );

  test.for(['ann, bob', 'ann,ren\xe9'])(
    "'exact' takes a member away however it is written: %s",
    async (list, { folder }) => {
      const system = await image(folder, { 'etc/group': Buffer.from(GROUP.replace('ann,bob', list), 'latin1') });
      await system.apply(group({ name: 'dev', members: ['ann'], membership: 'exact' }));
      expect((await system.databases())[1]).toBe(GROUP.replace('ann,bob', 'ann'));
    },
  );

  test('a member that is no user does not keep a revert from restoring the others', async ({ folder }) => {
    const system = await image(folder, { 'etc/group': GROUP.replace('ann,bob', 'ann,bob,ghost') });
    expect(await system.apply(group({ name: 'dev', members: [], membership: 'exact' }))).toContain(
      '- unknown member ghost',
    );
    await system.revert();
    expect((await system.databases())[1]).toBe(GROUP);
  });

  test('a revert takes back its own memberships, and keeps those that came later', async ({ folder }) => {
    const system = await image(folder);
    await system.apply(
      user({ name: 'ann', groups: ['ops'], exclude: ['dev'] }),
      group({ name: 'bob', members: ['ann'] }),
    );
    expect((await system.databases())[1]).toBe('root:x:0:\nops:x:50:bob,ann\ndev:x:51:bob\nbob:x:1500:ann\n');
    await folder.write('image/etc/group', 'root:x:0:ann\nops:x:50:bob,ann\ndev:x:51:bob\nbob:x:1500:ann,root\n');
    await system.revert();
    expect((await system.databases())[1]).toBe('root:x:0:ann\nops:x:50:bob\ndev:x:51:bob,ann\nbob:x:1500:root\n');
  });

  test('a shell that ends in a carriage return is not the shell', async ({ folder }) => {
    const system = await image(folder, { 'etc/passwd': PASSWD.replace('bash', 'bash\r') });
    await system.apply(user({ name: 'bob', shell: '/bin/bash' }));
    expect((await system.databases())[0]).toBe(PASSWD);
  });

  test('bytes of another encoding are read, and survive a change', async ({ folder }) => {
    const passwd = PASSWD.replace('Bob', 'Jos\xe9').replace('50::', '50:Zo\xc3\xab:');
    const groups = GROUP.replace('ann,bob', 'ren\xe9,bob');
    const system = await image(folder, {
      'etc/passwd': Buffer.from(passwd, 'latin1'),
      'etc/group': Buffer.from(groups, 'latin1'),
    });
    await system.apply(
      user({ name: 'bob', comment: 'José', shell: '/bin/zsh' }),
      user({ name: 'ann', comment: 'Zoë' }),
      group({ name: 'dev', members: ['root'] }),
    );
    expect((await system.databases()).slice(0, 2)).toEqual([
      passwd.replace('bash', 'zsh'),
      groups.replace(',bob', ',bob,root'),
    ]);
  });
});
