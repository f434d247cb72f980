import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import { instance, storedText } from '#testing/history';
import { lacksPowerShell, powerShellEnv, SITE_MODULE, writeModule } from '#testing/powershell';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

async function dsc(folder, ...args: string[]) {
  const { exitCode, stdout, stderr } = await cli(folder, args, { env: powerShellEnv(folder) });
  expect(exitCode, stdout + stderr).toBe(0);
  return stdout + stderr;
}

const site = (folder, name: string, properties: object) =>
  instance('Lab/Site', name, { path: folder.path(name), ...properties });

const TABLE_MODULE = `
[DscResource()] class Table {
  [DscProperty(Key)] [string] $Path
  [DscProperty()] [hashtable] $Entries
  [DscProperty()] [pscredential] $Credential
  [Table] Get() { return @{ Path = $this.Path; Entries = Get-Content $this.Path | ConvertFrom-Json -AsHashtable } }
  [bool] Test() { return (Get-Content $this.Path) -eq (ConvertTo-Json $this.Entries -Compress) }
  [void] Set() { ConvertTo-Json $this.Entries -Compress | Set-Content $this.Path -NoNewline }
}`;

describe.skipIf(lacksPowerShell)('a PowerShell resource', () => {
  test('is planned and reverted by its Ensure, with each name in one spelling', async ({ folder }) => {
    const withUnsetEnum = SITE_MODULE.replace('class Site {', '$& [DscProperty()] [Tier] $Tier');
    await writeModule(folder, 'Lab', `enum Tier { Low = 1; High = 2 }${withUnsetEnum}`);
    const old = '{"Port":80,"Title":"Old"}';
    for (const name of ['changed', 'removed', 'same']) await folder.write(name, old);
    await writeModule(folder, 'Store', TABLE_MODULE);
    await folder.write('table', '{"unset":null}');
    const resources = [
      instance('Store/Table', 'table', { Path: folder.path('table'), Entries: { unset: 1 } }),
      site(folder, 'created', { port: 81 }),
      site(folder, 'changed', { port: '8080' }),
      site(folder, 'removed', { ensure: 'absent' }),
      site(folder, 'same', { PORT: 80 }),
    ];
    await folder.write('site.yaml', documentText({ resources }));
    const plan = await dsc(folder, 'config', 'plan', '-f', 'site.yaml', '-o', 'diff');
    expect(plan).toContain('1 to create, 2 to change, 1 to remove');
    expect(plan).toMatch(/Port: +80 → 8080/);
    expect(await folder.read('changed')).toBe(old);

    await dsc(folder, 'config', 'apply', '--yes', '-f', 'site.yaml');
    expect([await folder.read('created'), existsSync(folder.path('removed'))]).toEqual(['{"Port":81}', false]);
    expect(await dsc(folder, 'history', 'revert', 'latest')).not.toMatch(
      /\bport:|_exist|Size|(?<!unset: )null|Not restored/,
    );
    await dsc(folder, 'history', 'revert', 'latest', '--apply', '--yes');
    expect([await folder.read('changed'), await folder.read('removed')]).toEqual([old, old]);
    expect(existsSync(folder.path('created'))).toBe(false);
    expect(await folder.read('table')).toBe('{"unset":null}');
  });

  test('under an adapter is reverted through the same modules, and keeps later changes and what needs a credential', async ({
    folder,
  }) => {
    await writeModule(folder, 'Lab', SITE_MODULE, { root: 'project/private' });
    for (const name of ['one', 'two']) await folder.write(name, '{"Port":80}');
    await writeModule(folder, 'Store', TABLE_MODULE, { root: 'project/private' });
    const credential = { UserName: 'ida', Password: 'hunter-two' };
    const table = { Path: await folder.write('table', '{"a":1}'), Entries: { a: 2 }, credential };
    const resources = [
      site(folder, 'one', { Port: 81, Title: 'New' }),
      site(folder, 'two', { Port: 82 }),
      instance('Store/Table', 'table', table),
    ];
    const adapter = instance('Microsoft.DSC/PowerShell', 'sites', { psmodulepath: 'private', resources });
    await folder.write('project/site.yaml', documentText({ resources: [adapter] }));
    expect(await dsc(folder, 'config', 'apply', '--yes', '-f', 'project/site.yaml')).toContain(
      '0 to create, 3 to change',
    );

    await folder.write('two', '{"Port":99}');
    const said = await dsc(folder, 'history', 'revert', 'latest', '--apply', '--yes');
    expect(said).toContain("It has had 'Port' changed since the run.");
    expect(said).toContain("There was no value for 'Title' before");
    expect(said).toContain("It cannot be undone without the secret in 'Credential'.");
    expect(await folder.read('table')).toBe('{"a":2}');
    expect(said + (await storedText(folder))).not.toContain('hunter-two');
    expect([await folder.read('one'), await folder.read('two')]).toEqual(['{"Port":80,"Title":"New"}', '{"Port":99}']);
  });
});
