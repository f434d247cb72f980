import { existsSync } from 'node:fs';
import { chmod, symlink, writeFile } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import { instance, storedText } from '#testing/history';
import { shell } from '#testing/processes';
import { documentText, file, group, runIn } from '#testing/run';
import { prints, scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { test } from '#testing/test';

const config = (folder, resources, ...args) => cli(folder, ['config', ...args, '-i', documentText({ resources })]);
const planText = async (folder, resources, ...args) =>
  (await config(folder, resources, 'plan', '-o', 'diff', ...args)).stdout;
const apply = (folder, resources, request = {}) =>
  runIn(folder, 'set', { resources }, { dscCompatible: false, ...request });
const callsIn = async (folder) =>
  existsSync(folder.path('calls')) ? (await folder.read('calls')).trim().split('\n') : [];
const thing = (name, properties, keys = {}) => instance(SCRIPTED_TYPE, name, properties, keys);
const line = (name, path, text, keys = {}) => instance('Line', name, { path, line: text }, keys);

describe('an outside resource', () => {
  const pretesting = {
    get: scripted('get', prints({ n: 1 })),
    set: scripted('set', 'true', { implementsPretest: true }),
  };
  const three = [thing('a', { n: 1 }), thing('b', { n: 2 }), thing('c', { n: 1 })];

  test('is set only if the plan lists it, whatever its manifest claims', async ({ folder }) => {
    await writeManifest(folder, pretesting);
    const { stdout } = await config(folder, three, 'apply', '--yes', '-o', 'diff');
    expect(stdout).toMatch(/0 to create, 1 to change.*1 of 3 changed/s);
    expect((await callsIn(folder)).filter((call) => call === 'set')).toHaveLength(1);
  });

  test("is set by 'config set' as Microsoft's engine would, and the history says so", async ({ folder }) => {
    await writeManifest(folder, pretesting);
    await config(folder, three, 'set');
    expect((await callsIn(folder)).filter((call) => call === 'set')).toHaveLength(3);
    const entry = JSON.parse((await cli(folder, ['history', 'list'])).stdout);
    expect(entry).toMatchObject({ counts: { ran: 3 }, summary: '3 of 3 ran, and reported no change' });
    expect((await cli(folder, ['history', 'revert', 'latest'])).stderr).toContain('Its set was called');
  });

  test.for([['plan'], ['apply', '--yes']])(
    'that matches is inspected once by %s, also in a group',
    async (args, { folder }) => {
      await writeManifest(folder, {
        get: scripted('get', prints({ n: 1 })),
        test: scripted('test', prints({ n: 1 }), { return: 'state' }),
        set: scripted('set', prints({ n: 9 }), { args: [{ whatIfArg: '-w' }], return: 'state' }),
      });
      const resources = [shell('first', 'true'), thing('top', { n: 1 }), group('g', [thing('inner', { n: 1 })])];
      expect((await config(folder, resources, ...args)).exitCode).toBe(0);
      expect(await callsIn(folder)).toEqual(['test', 'test']);
    },
  );

  test('that passes its test has no change, whatever its what-if says', async ({ folder }) => {
    await writeManifest(folder, {
      get: scripted('get', prints({ n: 1 })),
      set: scripted('set', prints({ n: 1, at: 'noon' }), { args: [{ whatIfArg: '-w' }], return: 'state' }),
    });
    const resources = [thing('right', { n: 1 })];
    expect(await planText(folder, resources)).toBe('No changes · 1 matches\n');
    expect((await config(folder, resources, 'set', '-w', '-o', 'diff')).stdout).toBe('No changes · 1 matches\n');
  });

  test('shows a removal through its delete, and nothing once the thing is gone', async ({ folder }) => {
    await folder.write('key', '');
    const previews = prints({ _metadata: { whatIf: ['3 subkeys would go'] } });
    await writeManifest(folder, {
      get: scripted('get', `if [ -e key ]; then ${prints({ id: 1 })}; else ${prints({ id: 1, _exist: false })}; fi`),
      delete: scripted('delete', `[ -e key ] || exit 1; if [ "$1" = -w ]; then ${previews}; else rm key; fi`, {
        args: [{ whatIfArg: '-w' }],
      }),
    });
    const resources = [thing('old', { id: 1, _exist: false })];
    const whatIf = async () => (await config(folder, resources, 'set', '-w', '-o', 'diff')).stdout;
    for (const text of [await planText(folder, resources), await whatIf()]) {
      expect(text).toMatch(/will be removed.*3 subkeys would go.*1 to remove/s);
    }

    expect((await apply(folder, resources)).states).toEqual({ old: 'changed' });

    expect([await planText(folder, resources), await whatIf()]).toEqual(Array(2).fill('No changes · 1 matches\n'));
  });

  test('that cannot be tested runs a command', async ({ folder }) => {
    await writeManifest(folder, { set: scripted('set', 'true') });
    const resources = [thing('blind', { n: 1 })];
    expect(await planText(folder, resources)).toMatch(/will run.*runs a command/s);
    expect((await apply(folder, resources)).states).toEqual({ blind: 'changed' });
    expect(await callsIn(folder)).toEqual(['set']);
  });

  test('that works only after a change that it depends on is planned during the apply', async ({ folder }) => {
    await writeManifest(folder, { get: scripted('get', 'cat tool'), set: scripted('set', 'cp set.in tool') });
    const install = shell('install', 'echo {} > tool');

    const unrelated = await apply(folder, [install, thing('use', { n: 1 })]);
    expect(unrelated.failure.message).toContain('Not every instance could be planned, so nothing was applied.');
    expect(existsSync(folder.path('tool'))).toBe(false);

    const resources = [install, thing('use', { n: 1 }, { dependsOn: ['install'] })];
    expect(await planText(folder, resources)).toMatch(/use \(Test\/Thing\) may be changed/);
    expect((await apply(folder, resources)).states).toEqual({ install: 'changed', use: 'changed' });
  });

  test('that cannot be planned is still tried when nobody reads the plan', async ({ folder }) => {
    await writeManifest(folder, { get: scripted('get', 'cat tool'), set: scripted('set', 'cp set.in tool') });
    const { states } = await apply(folder, [shell('install', 'echo {} > tool'), thing('use', { n: 1 })], {
      unattended: true,
    });
    expect(states).toEqual({ install: 'changed', use: 'changed' });
  });
});

test.for([['plan'], ['apply', '--yes'], ['set']])(
  'a built-in instance that matches is inspected once by %s',
  async (args, { folder }) => {
    const properties = { executable: 'false', unless: { executable: 'sh', arguments: ['-c', 'echo guard >> calls'] } };
    await config(folder, [file('changed', 'x'), instance('Command', 'done', properties)], ...args);
    expect(await callsIn(folder)).toEqual(['guard']);
  },
);

describe('a plan', () => {
  test('names the target of a change, and shows the diff of its file', async ({ folder }) => {
    await folder.write('app.ini', '[web]\nport = 8080\n');
    const resources = [
      instance('Setting', 'Port', { path: 'app.ini', section: 'web', key: 'port', value: 9090 }),
      line('Note', 'app.ini', '# managed'),
    ];
    expect((await planText(folder, resources)).replaceAll(folder.root, '')).toMatchInlineSnapshot(`
      "~ Port (DscConsole/Setting) will be changed
            path:    "app.ini"
            section: "web"
            key:     "port"
          ~ value:   "8080" → 9090
          ~ /app.ini (file)
                [web]
              - port = 8080
              + port = 9090

      + Note (DscConsole/Line) will be created
          + path: "app.ini"
          + line: "# managed"
          ~ /app.ini (file)
                [web]
                port = 9090
              + # managed

      Plan: 1 to create, 1 to change, 0 to remove
      "
    `);
  });

  test.for([
    ['Host', { name: 'db', address: '192.0.2.1' }, 'etc/hosts', '+ 192.0.2.1\tdb'],
    ['Cron', { name: 'job', schedule: '@daily', command: 'true' }, 'etc/cron.d/dsc-console', '+ @daily root true'],
    ['Environment', { name: 'EDITOR', value: 'vi' }, 'etc/environment', '+ EDITOR=vi'],
  ])('shows the diff of the file that a %s edits', async ([type, properties, path, added], { folder }) => {
    const text = await planText(folder, [instance(type, 'it', properties)], '-r', folder.root);
    expect(text).toContain(`+ ${folder.path(path)} (new file)`);
    expect(text).toContain(added);
  });

  test('shows each git setting on top of the one before, without the credentials beside it', async ({ folder }) => {
    await folder.write('.gitconfig', '[user]\n\ttoken = hunter2\n');
    const setting = (name, value) => instance('GitConfig', name, { name, value });
    const resources = [setting('user.name', 'A; B'), setting('user.email', 'a@example.com')];
    const text = await planText(folder, resources);
    expect(text).toMatch(/\+ \tname = "A; B".* {2}\tname = "A; B"\n +\+ \temail = a@example\.com/s);
    expect(text).not.toContain('hunter2');
    await apply(folder, resources);
    expect(await folder.read('.gitconfig')).toBe(
      '[user]\n\ttoken = hunter2\n\tname = "A; B"\n\temail = a@example.com\n',
    );
  });

  test('withholds the text of a private file, and of one that gets a secret even from a later instance', async ({
    folder,
  }) => {
    await chmod(await folder.write('private', 'for my eyes\n'), 0o600);
    await folder.write('shared', 'word old-hunter2\n');
    const secret = instance('Line', 'Word', {
      path: 'shared',
      pattern: '^word',
      line: { secureString: 'word new-hunter2' },
    });
    const resources = [line('One', 'private', 'a'), line('Two', 'shared', 'b'), secret];

    const text = await planText(folder, resources);
    expect(text).toMatch(/not everyone may read the file.*holds a secret.*holds a secret/s);
    await config(folder, resources, 'apply', '--yes');
    const later = await planText(folder, [line('Three', 'shared', 'c')]);

    expect(text + later).not.toMatch(/my eyes|hunter2/);
    expect(await storedText(folder)).not.toContain('hunter2');
  });

  test('shows and stores nothing of a secret that an earlier run wrote, also in a copy', async ({ folder }) => {
    await config(folder, [file('key', { secureString: 'hunter2-old' })], 'apply', '--yes');
    await chmod(folder.path('key'), 0o644);
    const resources = [instance('File', 'copy', { path: 'copy', source: 'key' }), file('key', 'plain')];
    const { stdout } = await config(folder, resources, 'plan', '-o', 'diff', '--out', 'plan.json');
    await config(folder, resources, 'apply', '--yes');
    expect([stdout, await folder.read('plan.json'), await storedText(folder)].join()).not.toContain('hunter2');
    expect(await folder.read('copy')).toBe('hunter2-old');
  });

  test('to retire a secret shows it nowhere, and nor does the revert', async ({ folder }) => {
    await folder.write('root/etc/environment', '');
    const variable = (properties) => [instance('Environment', 'token', { name: 'TOKEN', ...properties })];
    const applyUnderRoot = (resources) => config(folder, resources, '-r', 'root', 'apply', '--yes', '-o', 'diff');
    await applyUnderRoot(variable({ value: { secureString: 'hunter2-old' } }));
    expect(await folder.read('root/etc/environment')).toContain('hunter2-old');
    const { stdout } = await applyUnderRoot(variable({ _exist: false }));
    const revert = await cli(folder, ['history', 'revert', 'latest']);
    expect(revert.stderr).toContain('Not restored');
    expect([stdout, revert.stdout, await storedText(folder)].join()).not.toContain('hunter2');
  });

  test('does not show the line that it replaces in a private file', async ({ folder }) => {
    await chmod(await folder.write('netrc', 'word old-text\n'), 0o600);
    const text = await planText(folder, [
      instance('Line', 'word', { path: 'netrc', pattern: '^word', line: 'word new' }),
    ]);
    expect([text.includes('word new'), text.includes('old-text')]).toEqual([true, false]);
  });

  test('saves nothing of a private file whose change waits for an earlier one', async ({ folder }) => {
    await chmod(await folder.write('key', 'private text'), 0o600);
    const key = instance('File', 'key', { path: 'key', content: 'new', owner: 'no-such-user-yet' });
    expect((await config(folder, [shell('add the user', 'true'), key], 'plan', '--out', 'plan.json')).exitCode).toBe(0);
    expect(await folder.read('plan.json')).not.toContain('private text');
  });

  test('lists all that goes with a directory', async ({ folder }) => {
    await folder.write('cache/deep/item', '');
    const resources = [
      file('cache/new', ''),
      instance('Directory', 'Cache', { path: 'cache', recurse: true, _exist: false }),
    ];
    expect(await planText(folder, resources)).toMatch(/with 3 entries in it\)\n +- deep\n +- deep\/item\n +- new\n/);
  });

  test('fails for an obstacle that nothing before it can clear', async ({ folder }) => {
    await folder.write('full/item', '');
    const removal = instance('Directory', 'Full', { path: 'full', _exist: false });
    expect((await runIn(folder, 'preview', { resources: [removal] })).states).toEqual({ Full: 'failed' });
    expect((await apply(folder, [shell('empty it', 'rm full/item'), removal])).states.Full).toBe('changed');
  });

  test('reads an included file as an earlier instance will write it', async ({ folder }) => {
    const include = { name: 'part', type: 'Microsoft.DSC/Include', properties: { configurationFile: 'part.yaml' } };
    const resources = [file('part.yaml', documentText({ resources: [file('inner', 'x')] })), include];
    expect((await runIn(folder, 'preview', { resources })).states.inner).toBe('willCreate');
    expect((await apply(folder, resources)).states.inner).toBe('changed');
  });
});

describe('an apply', () => {
  test('does not write over an edit that was made after its check', async ({ folder }) => {
    const path = await folder.write('motd', 'old');
    const planObserver = { onEvent: () => undefined, beforeApply: () => writeFile(path, 'edited by hand') };
    const { failure } = await apply(folder, [file('motd', 'new')], { planObserver });
    expect(failure.message).toContain('has changed since it was planned');
    expect(await folder.read('motd')).toBe('edited by hand');
  });

  test('edits a file as an earlier command has left it, which the plan announces', async ({ folder }) => {
    const resources = [shell('install', 'echo stock > app.conf'), line('Mine', 'app.conf', 'mine')];
    expect(await planText(folder, resources)).toContain('planned again when the apply reaches it');
    await apply(folder, resources);
    expect(await folder.read('app.conf')).toBe('stock\nmine\n');
  });

  test('announces each file after a command, and writes none that the plan did not show', async ({ folder }) => {
    await folder.write('a/keep', '');
    await folder.write('b/page', 'theirs');
    await symlink('a', folder.path('current'));
    const resources = [shell('switch', 'ln -sfn b current'), file('current/page', 'mine')];
    expect(await planText(folder, resources)).toContain('planned again when the apply reaches it');
    const { failure } = await apply(folder, resources);
    expect(failure.message).toContain(`It would now change '${folder.path('b/page')}', which the plan did not show`);
    expect(await folder.read('b/page')).toBe('theirs');
  });

  test('after a failure, plans again only what built on it, and a revert leaves out what was refused', async ({
    folder,
  }) => {
    await folder.write('list', 'one\n');
    const editByHand = () => Promise.all([folder.write('list', 'by hand\n'), folder.write('motd', 'by hand')]);
    const planObserver = { onEvent: () => undefined, beforeApply: editByHand };
    const resources = [line('Two', 'list', 'two'), line('Three', 'list', 'three'), file('motd', 'new')];
    const { states } = await apply(folder, resources, { planObserver, keepGoing: true, startedBy: 'command-line' });
    expect(states).toEqual({ Two: 'failed', Three: 'changed', motd: 'failed' });
    expect([await folder.read('list'), await folder.read('motd')]).toEqual(['by hand\nthree\n', 'by hand']);
    const revert = JSON.parse((await cli(folder, ['history', 'revert', 'latest', '-o', 'json'])).stdout);
    expect(revert.resources.map(({ properties }) => properties.path)).toEqual([folder.path('list')]);
  });

  test('keeps a directory in which something has appeared since the plan', async ({ folder }) => {
    await folder.write('cache/old', '');
    const planObserver = { onEvent: () => undefined, beforeApply: () => folder.write('cache/new', 'unseen') };
    const removal = instance('Directory', 'cache', { path: 'cache', _exist: false, recurse: true });
    expect((await apply(folder, [removal], { planObserver })).failure.message).toContain('has changed since');
    expect(await folder.read('cache/new')).toBe('unseen');
  });

  test('runs a group whose condition comes to hold, which the plan has opened', async ({ folder }) => {
    await folder.write('motd', 'old');
    const condition = "[equals(reference(resourceId('DscConsole/Command', 'probe')).exitCode, 0)]";
    const resources = [shell('probe', 'true'), group('later', [file('inner', 'x')], { condition })];
    expect(await planText(folder, resources)).toMatch(/later › inner.*whether it runs is known after apply/s);
    expect((await apply(folder, resources)).states.inner).toBe('changed');
  });

  test('leaves alone what it did not list, and says that it now differs', async ({ folder }) => {
    await folder.write('motd', 'right');
    const resources = [shell('spoil', 'echo wrong > motd'), file('motd', 'right')];
    const { stdout, stderr } = await config(folder, resources, 'apply', '--yes', '-o', 'diff');
    expect(stdout).toContain('1 differs, but was not in the plan');
    expect(stderr).toContain("'motd' matched in the plan, and now differs.");
    expect(await folder.read('motd')).toBe('wrong\n');
  });

  test('skips what the plan skipped, even if its condition has come to hold', async ({ folder }) => {
    const condition = `[not(equals(tryWhich('${folder.path('tool')}'), null()))]`;
    const resources = [shell('install', 'touch tool; chmod +x tool'), file('late', 'x', { condition })];
    expect((await apply(folder, resources)).states).toEqual({ install: 'changed', late: 'skipped' });
    expect((await apply(folder, resources)).states.late).toBe('changed');
  });
});
