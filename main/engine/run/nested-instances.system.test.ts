import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { instance, storedText } from '#testing/history';
import { manifest, writeJson } from '#testing/manifests';
import { lacksPowerShell, powerShellEnv, SITE_MODULE, writeModule } from '#testing/powershell';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

const ADAPTER = 'Microsoft.DSC/PowerShell';
const SITE = 'Lab/Site';

const ACCOUNT_MODULE = `
[DscResource()]
class Account {
  [DscProperty(Key)] [string] $Name
  [DscProperty()] [pscredential] $Credential
  [DscProperty(NotConfigurable)] [Nullable[int]] $PasswordLength

  [Account] Get() {
    if ($this.Credential) { $this.PasswordLength = $this.Credential.Password.Length }
    return $this
  }
  [bool] Test() { return $false }
  [void] Set() {}
  static [Account[]] Export() { return [Account]@{ Name = 'ann' }, [Account]@{ Name = '[bob]' } }
  static [Account[]] Export([Account] $filter) { return [Account]@{ Name = "$($filter.Name)-1" } }
}
`;

const run = (folder: Folder, command: string) =>
  cli(folder, [...command.split(' '), '-f', 'site.yaml'], { env: powerShellEnv(folder) });

const nesting = (resources: object[], name = 'all') => instance(ADAPTER, name, { resources });

const writeDocument = (folder: Folder, ...resources: object[]) =>
  folder.write('site.yaml', documentText({ resources }));

async function resultsOf(folder: Folder, command: string): Promise<unknown[]> {
  const { exitCode, stdout, stderr } = await run(folder, command);
  expect(exitCode, stderr).toBe(0);
  return (JSON.parse(stdout) as { results: { result: unknown }[] }).results.map(({ result }) => result);
}

/** Writes the module, and a document with a site that is as it should be and one that is missing. */
async function writeSites(folder: Folder, ...others: object[]) {
  await writeModule(folder, 'Lab', SITE_MODULE);
  const [shop, blog] = [await folder.write('shop.json', '{"Port":80}'), folder.path('blog.json')];
  const written = [
    instance(SITE, 'shop', { Path: shop, Port: 80 }),
    instance(SITE, 'blog', { path: blog, port: '81' }),
  ];
  await writeDocument(folder, nesting(written), ...others);
  const present = (Path: string, Port: number) => ({ Path, Port, Title: null, Ensure: 'Present', Size: 11 });
  const listed = (blogState: object) => [instance(SITE, 'shop', present(shop, 80)), instance(SITE, 'blog', blogState)];
  return {
    written,
    blog,
    listed,
    before: listed({ Path: blog, Port: null, Title: null, Ensure: 'Absent', Size: null }),
    after: listed(present(blog, 81)),
  };
}

describe.skipIf(lacksPowerShell)(ADAPTER, () => {
  test('get, test and what-if have one result with an entry for each instance', async ({ folder }) => {
    const output = `[reference(resourceId('${ADAPTER}', 'all')).result[0].properties.Port]`;
    const dependsOn = [`[resourceId('${ADAPTER}', 'all')]`];
    const echo = instance('Microsoft.DSC.Debug/Echo', 'port', { output }, { dependsOn });
    const { written, before, blog, listed } = await writeSites(folder, echo);
    expect(await resultsOf(folder, 'config get')).toEqual([
      { actualState: { result: before } },
      { actualState: { output: 80 } },
    ]);

    await writeDocument(folder, nesting(written));
    const verdicts = [
      instance(SITE, 'shop', { InDesiredState: true }),
      instance(SITE, 'blog', { InDesiredState: false }),
    ];
    expect(await resultsOf(folder, 'config test')).toEqual([
      {
        desiredState: { resources: written },
        actualState: { result: verdicts, _inDesiredState: false },
        inDesiredState: false,
        differingProperties: ['resources'],
      },
    ]);
    expect((await run(folder, 'config test -o diff')).stdout).toContain('Ensure: "Absent" → "Present"');
    expect(await resultsOf(folder, 'config set --what-if')).toEqual([
      {
        beforeState: { resources: before },
        afterState: { result: listed({ Path: blog, Port: 81, Ensure: 'Present' }) },
        changedProperties: ['result'],
      },
    ]);
    expect(existsSync(blog)).toBe(false);
  });

  test('a set has the states before and after it, and a second one changes nothing', async ({ folder }) => {
    const { before, after } = await writeSites(folder);
    expect(await resultsOf(folder, 'config set')).toEqual([
      { beforeState: { resources: before }, afterState: { result: after }, changedProperties: ['result'] },
    ]);
    expect(await resultsOf(folder, 'config set')).toEqual([
      { beforeState: { resources: after }, afterState: { result: after }, changedProperties: [] },
    ]);
  });

  test('instances may share a name, or have none', async ({ folder }) => {
    await writeModule(folder, 'Lab', SITE_MODULE);
    const sites = ['same', 'same', undefined, undefined].map((name, Port) => ({
      name,
      type: SITE,
      properties: { Path: folder.path(`${Port}.json`), Port },
    }));
    await writeDocument(folder, nesting(sites));
    expect(await resultsOf(folder, 'config apply --yes')).toMatchObject([
      { afterState: { result: sites.map(({ properties }) => ({ properties })) } },
    ]);
  });

  test('an export lists the states of all instances, each with its filter', async ({ folder }) => {
    await writeModule(folder, 'People', ACCOUNT_MODULE);
    const type = 'People/Account';
    await writeDocument(folder, nesting([{ name: 'every', type }, instance(type, 'some', { name: 'cy' })]));
    const result = ['ann', '[[bob]', 'cy-1'].map((Name) => ({ Name }));
    expect(JSON.parse((await run(folder, 'config export')).stdout)).toMatchObject({
      resources: [{ type: ADAPTER, properties: { result } }],
    });
  });

  test('a password in the document reaches the class, and is neither shown nor stored', async ({ folder }) => {
    await writeModule(folder, 'People', ACCOUNT_MODULE);
    const credential = { username: 'ann', password: 'quince-4711' };
    await writeDocument(folder, nesting([instance('People/Account', 'ann', { name: 'ann', credential })]));
    for (const command of ['config test', '-l trace config apply --yes']) {
      const { stdout, stderr } = await run(folder, command);
      expect(stdout + stderr).not.toContain('quince');
      expect(stdout).toContain(command === 'config test' ? '"inDesiredState":false' : '"PasswordLength":11');
    }
    expect(await storedText(folder)).not.toContain('quince');
  });

  test('a manifest that adapts a class may spell its properties in another case', async ({ folder }) => {
    await writeModule(folder, 'Lab', SITE_MODULE, { root: 'away' });
    const keys = { kind: 'resource', capabilities: ['get', 'set', 'test'], path: 'away/Lab/Lab.psd1' };
    const schema = { embedded: { properties: { path: { type: 'string' }, port: { type: 'integer' } } } };
    const adapted = manifest(SITE, { ...keys, schema, requireAdapter: 'Microsoft.Adapter/PowerShell' });
    await writeJson(folder, 'site.dsc.adaptedresource.json', adapted);
    const path = await folder.write('shop.json', '{"Port":80}');
    await writeDocument(folder, instance(SITE, 'shop', { path, port: 81 }));
    expect(JSON.parse((await run(folder, 'config plan')).stdout)).toMatchObject({
      changes: [{ differing: ['Port'], before: { Port: 80 }, after: { Port: 81 } }],
    });
  });

  test('faults and key conflicts are found before anything is set', async ({ folder }) => {
    await writeSites(folder);
    expect(JSON.parse((await run(folder, 'config validate')).stdout)).toMatchObject({ valid: true });

    const [Path, first] = [folder.path('new.json'), folder.path('first.json')];
    const sound = instance(SITE, 'sound', { Path: first });
    const faulty = [
      instance(SITE, 'typo', { Path, Prot: 80 }),
      instance(SITE, 'keyless', { Port: 80 }),
      instance('Lab/Printer', 'unknown', {}),
    ];
    await writeDocument(folder, nesting([sound, ...faulty]));
    const validated = await run(folder, 'config validate');
    expect(JSON.parse(validated.stdout)).toMatchObject({ valid: false });
    for (const cause of ["Did you mean 'Port'?", "'Path' is required", 'has no such resource'])
      expect(validated.stdout + validated.stderr).toContain(cause);

    const [one, agrees] = [instance(SITE, 'one', { Path, Port: 80 }), instance(SITE, 'agrees', { Path, port: '80' })];
    await writeDocument(folder, nesting([sound, one, agrees, instance(SITE, 'two', { path: Path, PORT: 81 })]));
    for (const command of ['config validate', 'config set']) {
      const { stdout, stderr } = await run(folder, command);
      expect(stdout + stderr).toContain("'one' and 'two' are in conflict");
      expect(stdout + stderr).not.toContain("'one' and 'agrees'");
    }
    expect(existsSync(first)).toBe(false);
  });
});
