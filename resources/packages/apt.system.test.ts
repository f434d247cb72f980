import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { aptRoot, type Packages } from '#testing/apt-root';
import { describeBuiltIn } from '#testing/built-in';
import { cli } from '#testing/cli';
import { instance, treeOf } from '#testing/history';
import { documentText } from '#testing/run';
import { test } from '#testing/test';
import { toMap } from '#shared/value/plain';
import { apt } from './apt';

const prepare = async (folder) => (await aptRoot(folder, { 'hello=1.2-3': {} })).env;

describeBuiltIn(
  apt,
  (test) => {
    test('a package is installed, listed and removed', async ({ folder, resource }) => {
      const absent = { _exist: false, packageName: 'hello', version: '', source: '' };
      const present = { _exist: true, packageName: 'hello', version: '1.2-3', source: expect.stringContaining('now') };
      expect(await resource.preview({ packageName: 'hello' })).toMatchObject({ changedProperties: ['_exist'] });
      expect(await resource.set({ packageName: 'hello' })).toMatchObject({ beforeState: absent, afterState: present });
      expect(await folder.read('root/opt/hello')).toBe('Hello.\n');
      expect(await resource.set({ packageName: 'hello' })).toMatchObject({ changedProperties: [] });
      expect(await resource.test({ packageName: 'hello', version: '2' })).toMatchObject({
        differingProperties: ['version'],
      });
      expect(await resource.export()).toEqual([present]);
      expect((await resource.set({ packageName: 'hello', _exist: false })).afterState).toEqual(absent);
      expect(existsSync(folder.path('root/opt/hello'))).toBe(false);
    });

    test('an export of the machine has a package, without its version, only if it was installed by hand', async ({
      folder,
      resource,
    }) => {
      const { env } = resource;
      const exported = async (...words: string[]) =>
        JSON.parse((await cli(folder, ['export', '--type', apt.type, '-o', 'json', ...words], { env })).stdout)
          .resources;
      const hello = { name: 'Package hello', type: apt.type, properties: { packageName: 'hello' } };
      await resource.set({ packageName: 'hello' });
      expect(await exported()).toEqual([hello]);
      execFileSync('apt-mark', ['auto', 'hello'], { env: { ...process.env, ...env } });
      expect(await exported()).toEqual([]);
      expect(await exported('--all')).toEqual([hello]);
    });

    test('many packages that are tested at once each get their own answer', async ({ folder, resource }) => {
      await resource.set({ packageName: 'hello' });
      const resources = ['a', 'b', 'c', 'd', 'e', 'hello'].map((name) => ({
        name,
        type: apt.type,
        properties: { packageName: name },
      }));
      const { stdout } = await cli(folder, ['config', 'test', '-i', documentText({ resources })], {
        env: resource.env,
      });
      const installed = JSON.parse(stdout).results.filter(({ result }) => result.actualState._exist);
      expect(installed).toMatchObject([{ name: 'hello' }]);
    });

    test('a sign after a name never makes apt do the opposite', async ({ resource }) => {
      await resource.set({ packageName: 'hello+', _exist: false });
      expect(await resource.get({ packageName: 'hello' })).toMatchObject({ _exist: false });
      await resource.set({ packageName: 'hello' });
      await expect(resource.set({ packageName: 'hello-' })).rejects.toThrow('to mean "remove"');
      expect(await resource.get({ packageName: 'hello' })).toMatchObject({ _exist: true });
    });

    test("a package that cannot be found fails in apt's own words", async ({ resource }) => {
      await expect(resource.set({ packageName: 'no-such-package' })).rejects.toThrow(/code 100.*no-such-package/s);
    });
  },
  { prepare },
);

/** A private apt with these packages on offer, and the command line as it is used on it. */
async function machine(folder, packages: Packages, installed: string[], settings?: string) {
  const root = await aptRoot(folder, packages, settings);
  if (installed.length > 0) await root.install(...installed);
  const dsc = (...args: string[]) => cli(folder, args, { env: root.env });
  const config = (words: string[], all: object[]) => {
    const resources = all.map((properties, index) =>
      'type' in properties ? properties : instance(apt.type, `p${index}`, properties),
    );
    return dsc('config', ...words, '-i', documentText({ resources }));
  };
  const succeeds = async (run: ReturnType<typeof dsc>) => {
    const { exitCode, stdout, stderr } = await run;
    expect(exitCode, stdout + stderr).toBe(0);
    return stdout + stderr;
  };
  const matches = async (...all: object[]) => (await config(['test', '--fail-on-drift'], all)).exitCode === 0;
  return {
    ...root,
    config,
    matches,
    host: {
      env: { PATH: process.env.PATH, ...root.env },
      cwd: folder.root,
      signal: new AbortController().signal,
      log: () => undefined,
    },
    preview: (...all: object[]) => succeeds(config(['set', '--what-if', '-o', 'diff'], all)),
    async set(...all: object[]) {
      await succeeds(config(['apply', '--yes'], all));
      expect(await matches(...all.filter((each) => !('type' in each)))).toBe(true);
    },
    async refuses(properties: object, cause: RegExp) {
      const before = await folder.read('root/var/lib/dpkg/status');
      expect((await config(['set'], [properties])).stderr).toMatch(cause);
      expect(await folder.read('root/var/lib/dpkg/status')).toBe(before);
    },
    /** Plans and applies the revert of the last run. */
    async revert() {
      await folder.write('revert.yaml', (await dsc('history', 'revert', 'latest-set')).stdout);
      const { stdout, stderr } = await dsc('config', 'apply', '--yes', '-f', 'revert.yaml');
      return stdout + stderr;
    },
  };
}

const RIVALS = {
  'old=1': { Depends: 'base' },
  'addon=1': { Depends: 'old' },
  'base=1': {},
  'base=2': {},
  'extra=1': {},
  'rival=1': { Conflicts: 'old', Depends: 'base (>= 2), extra' },
  'user=1': { Depends: 'extra' },
  'fan=1': { Depends: 'rival' },
};
const PAIR = {
  'tool=1.0': { Depends: 'data (= 1.0)', conffile: 'first\n' },
  'tool=1:0.5': { Depends: 'data (= 1:0.5)', conffile: 'second\n' },
  'data=1.0': {},
  'data=1:0.5': {},
};

describe('the plan', () => {
  test('names every other package that would change, and writes nothing', async ({ folder }) => {
    const system = await machine(folder, RIVALS, ['addon', 'base=1']);
    await system.run('find', folder.path('root/var/cache/apt'), '-name', '*.bin', '-delete');
    const before = await treeOf(folder.path('root'));
    const plan = await system.preview({ packageName: 'rival' });
    for (const line of [
      '- package addon: 1',
      '- automatic package old: 1',
      '~ package base: 1 → 2',
      '+ package extra: 1',
    ])
      expect(plan).toContain(line);
    expect(await system.preview({ packageName: 'base', _exist: false })).toContain('- package addon');
    expect(await treeOf(folder.path('root'))).toEqual(before);
  });

  test('binds the set: a removal that has come up since is refused', async ({ folder }) => {
    const system = await machine(folder, RIVALS, ['extra']);
    const input = toMap({ packageName: 'extra', _exist: false });
    const change = await apt.plan(input, system.host);
    await system.install('user');
    await expect(apt.apply(change, input, system.host)).rejects.toThrow('would now remove the package user');
    expect(await system.installed()).toBe('extra=1 user=1');
  });

  test('waits for a package that an earlier instance makes available', async ({ folder }) => {
    const system = await machine(folder, { 'base=1': {} }, []);
    await system.publish({ 'fresh=1': {} });
    await system.refuses({ packageName: 'fresh' }, /Unable to locate package fresh.*apt-get update/s);
    await system.set(instance('Command', 'Update', { executable: 'apt-get', arguments: ['update'] }), {
      packageName: 'fresh',
    });
  });
});

describe('a set', () => {
  test('leaves alone what matches, and installs the version that is asked for', async ({ folder }) => {
    const system = await machine(folder, PAIR, ['tool=1.0', 'data=1.0'], 'DPkg::Options { "--force-confnew"; };');
    await system.set({ packageName: 'tool' }, { packageName: 'retired', version: '3', _exist: false });
    expect(await system.installed()).toBe('data=1.0 tool=1.0');
    await system.refuses({ packageName: 'tool', version: '0.5' }, /Version '0.5' for 'tool' was not found/);
    await system.refuses({ packageName: 'tool', version: '1:*' }, /would install version 1:0.5/);

    await folder.write('root/etc/tool.conf', 'mine\n');
    await system.set({ packageName: 'tool', version: '1:0.5' });
    expect(await folder.read('root/etc/tool.conf')).toBe('mine\n');
    await system.set({ packageName: 'tool', version: '1.0' });
    expect(await system.installed()).toBe('data=1.0 tool=1.0');
  });

  test('installs an older version with the dependency that belongs to it', async ({ folder }) => {
    const system = await machine(folder, PAIR, []);
    await system.set({ packageName: 'tool', version: '1.0' });
    expect(await system.installed()).toBe('data=1.0* tool=1.0');
  });

  test('never changes a held package', async ({ folder }) => {
    const system = await machine(folder, RIVALS, ['base=1', 'user']);
    await system.run('apt-mark', 'hold', 'base', 'user');
    await system.refuses({ packageName: 'base', version: '2' }, /held at version 1.*apt-mark unhold base/s);
    await system.refuses({ packageName: 'rival' }, /rival : Depends: base/);
    await system.refuses({ packageName: 'extra', _exist: false }, /held/i);
  });

  test("neither purges nor removes unused packages, whatever apt's settings say", async ({ folder }) => {
    const system = await machine(folder, PAIR, ['tool'], 'APT::Get::AutomaticRemove "true"; APT::Get::Purge "true";');
    await system.set({ packageName: 'tool', _exist: false });
    expect(await system.installed()).toBe('data=1:0.5*');
    expect(await folder.read('root/etc/tool.conf')).toBe('second\n');
    expect(await system.matches({ packageName: 'tool' })).toBe(false);
  });

  test('takes a virtual name for its provider, but never removes one', async ({ folder }) => {
    const offered = { 'mailer=1': { Provides: 'mta, editor, real' }, 'vi=1': { Provides: 'editor' }, 'real=1': {} };
    const system = await machine(folder, offered, []);
    await system.refuses({ packageName: 'editor' }, /provided by:.*mailer 1/s);
    await system.set({ packageName: 'mta' });
    await system.revert();
    expect(await system.installed()).toBe('');
    await system.set({ packageName: 'mta' }, { packageName: 'real' });
    await system.set({ packageName: 'editor', _exist: false });
    expect(await system.installed()).toBe('mailer=1 real=1');
  });

  test('takes no name for a pattern or a task', async ({ folder }) => {
    const system = await machine(folder, { 'abc=1': { Task: 'web' }, 'g++=1': {}, 'gg=1': {} }, ['gg']);
    await system.refuses({ packageName: 'a.c' }, /Unable to locate/);
    await system.refuses({ packageName: 'abc+' }, /named exactly/);
    for (const packageName of ['g*', 'web^', '?installed', 'abc=1', './abc.deb'])
      await system.refuses({ packageName, _exist: false }, /name of one package/);
    await system.set({ packageName: 'g++' });
    await system.set({ packageName: 'g++', _exist: false });
    expect(await system.installed()).toBe('gg=1');
  });

  test('tells architectures apart', async ({ folder }) => {
    const native = execFileSync('dpkg', ['--print-architecture'], { encoding: 'utf8' }).trim();
    const same = { 'Multi-Arch': 'same' };
    const system = await machine(folder, { [`lib:${native}=1`]: same, 'lib:s390x=1': same, 'rare:s390x=1': {} }, []);
    await system.set({ packageName: 'lib:s390x' }, { packageName: 'rare' });
    expect(await system.matches({ packageName: 'lib' })).toBe(false);
    await system.set({ packageName: `lib:${native}` });
    expect((await apt.export(undefined, system.host)).map((state) => state.get('packageName'))).toEqual([
      'lib',
      'lib:s390x',
      'rare:s390x',
    ]);
    await system.set({ packageName: 'lib:s390x', _exist: false }, { packageName: 'rare', _exist: false });
    expect(await system.installed()).toBe('lib=1');
  });

  test.for(['ok unpacked', 'ok half-configured', 'reinstreq half-installed'])(
    'finishes a package that is %s, and its revert does not remove it',
    async (status, { folder }) => {
      const system = await machine(folder, { 'base=1': {} }, ['base']);
      const path = 'root/var/lib/dpkg/status';
      await folder.write(path, (await folder.read(path)).replace('ok installed', status));
      expect(await system.matches({ packageName: 'base' })).toBe(false);
      expect(await system.matches({ packageName: 'base', _exist: false })).toBe(false);
      await system.set({ packageName: 'base' });
      await system.revert();
      expect(await folder.read(path)).toContain('Status: install ok installed');
    },
  );
});

describe('a revert', () => {
  test.for([
    ['an installation', RIVALS, ['addon', 'base=1'], { packageName: 'rival' }],
    ['a removal', RIVALS, ['addon'], { packageName: 'base', _exist: false }],
    ['a downgrade', PAIR, ['tool'], { packageName: 'tool', version: '1.0' }],
    ['an upgrade', PAIR, ['tool=1.0', 'data=1.0'], { packageName: 'tool', version: '1:0.5' }],
  ] as const)('takes back %s, with its versions and marks', async ([, packages, installed, desired], { folder }) => {
    const system = await machine(folder, packages, [...installed]);
    const before = await system.installed();
    await system.set(desired);
    const said = await system.revert();
    expect(await system.installed(), said).toBe(before);
  });

  test('removes a dependency that two of its instances shared', async ({ folder }) => {
    const system = await machine(folder, RIVALS, ['base']);
    await system.set({ packageName: 'rival' }, { packageName: 'user' }, { packageName: 'fan' });
    const said = await system.revert();
    expect(await system.installed(), said).toBe('base=2');
  });

  test('keeps what a later package needs', async ({ folder }) => {
    const system = await machine(folder, RIVALS, []);
    await system.set({ packageName: 'rival' });
    await system.install('user');
    expect(await system.revert()).toContain("other packages need 'extra'");
    expect(await system.installed()).toBe('extra=1* user=1');

    await system.set({ packageName: 'rival' });
    await system.install('fan');
    expect(await system.revert()).toContain("would also remove 'fan'");
    expect(await system.installed()).toContain('fan=1 rival=1');
  });

  test('brings a package back in a newer version if its own is gone, and says so', async ({ folder }) => {
    const system = await machine(folder, { 'base=1': {} }, ['base']);
    await system.set({ packageName: 'base', _exist: false });
    await system.publish({ 'base=2.0': {} });
    await system.run('find', folder.path('root/var/lib/apt/lists'), '-name', '*Packages*', '-delete');
    await system.run('apt-get', 'update');
    expect(await system.revert()).toContain('no longer available');
    expect(await system.installed()).toBe('base=2.0');
  });
});
