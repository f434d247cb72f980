import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { instance } from '#testing/history';
import { filesHolding } from '#testing/leaks';
import { lacksPowerShell, powerShellEnv } from '#testing/powershell';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

const TYPE = 'Microsoft.DSC.Transitional/PowerShellScript';

const run = (folder: Folder, command: string) => cli(folder, command.split(' '), { env: powerShellEnv(folder) });

/** Writes site.yaml, with an instance of each name. */
function writeScripts(folder: Folder, scripts: Record<string, object>, keys: object = {}) {
  const resources = Object.entries(scripts).map(([name, properties]) => instance(TYPE, name, properties));
  return folder.write('site.yaml', documentText({ ...keys, resources }));
}

function resultsIn(stdout: string): Record<string, unknown> {
  const { results } = JSON.parse(stdout) as { results: { name: string; result: unknown }[] };
  return Object.fromEntries(results.map(({ name, result }) => [name, result]));
}

describe.skipIf(lacksPowerShell)(TYPE, () => {
  test("a get gives the script's output, and the script gets its input as data", async ({ folder }) => {
    const echo = 'param($given) $given';
    const text = 'José 日本 $(throw 1) \'"`';
    const cases: Record<string, [object, object]> = {
      one: [{ getScript: '"a"' }, { output: 'a' }],
      several: [{ getScript: '"a"; 1 + 1; $false' }, { output: ['a', 2, false] }],
      none: [{ getScript: 'Write-Host noise; [Console]::Out.WriteLine("more")' }, {}],
      noScript: [{ setScript: 'throw "set"' }, {}],
      object: [{ getScript: '@{ day = [DayOfWeek]::Monday; ids = @(1) }' }, { output: { day: 'Monday', ids: [1] } }],
      text: [{ getScript: echo, input: text }, { output: text }],
      date: [{ getScript: echo, input: '2024-05-06T07:08:09Z' }, { output: '2024-05-06T07:08:09Z' }],
      falsy: [{ getScript: echo, input: false }, { output: false }],
      deep: [{ getScript: 'param($all) $all.Count; $all[0].a.b', input: [{ a: { b: 7 } }] }, { output: [1, 7] }],
      otherCase: [{ GetScript: echo, Input: 3 }, { output: 3 }],
      scope: [{ getScript: '$n = 1; function add { $script:n++ }; add; $n; "$request$output"' }, { output: [2, ''] }],
      classes: [{ getScript: 'class Box { $Size = 4 }; [Box]::new()' }, { output: { Size: 4 } }],
      exits: [{ getScript: '"before"; exit 0; "after"' }, { output: 'before' }],
      leaves: [{ getScript: '$global:left = 1; $env:LEFT = 1; function global:left {}; Set-Location /' }, {}],
      finds: [
        { getScript: '"$global:left$env:LEFT$(Test-Path function:left)"; "$PWD"' },
        { output: ['False', folder.root] },
      ],
    };
    const entries = Object.entries(cases);
    await writeScripts(folder, Object.fromEntries(entries.map(([name, [properties]]) => [name, properties])));
    const { stdout, stderr } = await run(folder, 'config --parallel 1 get -f site.yaml');
    expect(stderr).toBe('');
    expect(resultsIn(stdout)).toEqual(
      Object.fromEntries(entries.map(([name, [, actualState]]) => [name, { actualState }])),
    );
  });

  test('a test gives its verdict, and a faulty script fails alone with its cause', async ({ folder }) => {
    const faults: Record<string, [object, string]> = {
      text: [{ testScript: '"yes"' }, 'one $true or $false'],
      twice: [{ testScript: '$true; $true' }, 'one $true or $false'],
      throws: [{ testScript: '$a = 1\nthrow "No luck"' }, 'No luck (at line 2 of the script)'],
      inFunction: [{ testScript: 'function f {\nthrow "Deep" }\nf' }, 'Deep (at line 2 of the script)'],
      error: [{ testScript: 'Write-Error "Bad disk"; $true' }, 'Bad disk'],
      syntax: [{ testScript: 'if ($true) {' }, "Missing closing '}'"],
      exits: [{ testScript: 'exit 3' }, "'exit 3'"],
      noParameter: [{ testScript: '$true', input: 1 }, 'no parameter for it.\n'],
      noInput: [{ testScript: 'param($size) $true' }, "'size'"],
      noScript: [{ input: 1 }, "needs a 'getScript'"],
    };
    await writeScripts(folder, {
      ...Object.fromEntries(Object.entries(faults).map(([name, [properties]]) => [name, properties])),
      passes: { testScript: 'Write-Warning "Nearly full"; Get-Item lost -ErrorAction SilentlyContinue; $true' },
      differs: { testScript: '$false' },
      untested: { setScript: 'throw "set"' },
    });
    const { exitCode, stdout, stderr } = await run(folder, 'config --keep-going test -f site.yaml');
    expect(exitCode).toBe(2);
    expect(resultsIn(stdout)).toMatchObject({
      passes: { inDesiredState: true, actualState: { _inDesiredState: true } },
      differs: { inDesiredState: false, actualState: { _inDesiredState: false } },
      untested: { inDesiredState: true },
    });
    expect(stderr).toMatch(/WARN \S+PowerShellScript: Nearly full/);
    const errors = stderr.split(/^\S+ ERROR /m);
    for (const [name, [, cause]] of Object.entries(faults))
      expect(
        errors.find((error) => error.includes(`'${name}' (${TYPE})`)),
        name,
      ).toContain(cause);
  });

  test("a preview runs no set script, an apply those whose test fails, and Microsoft's set all", async ({ folder }) => {
    const noting = (name: string) => `Add-Content ran ${name}; "done"`;
    await writeScripts(folder, {
      needed: { getScript: '"old"', testScript: '$false', setScript: noting('needed') },
      met: { testScript: '$true', setScript: noting('met') },
      untested: { SetScript: noting('untested') },
      reads: { getScript: '"same"' },
    });
    expect(await run(folder, 'config set --what-if -f site.yaml')).toMatchObject({ exitCode: 0 });
    expect(existsSync(folder.path('ran'))).toBe(false);

    const applied = await run(folder, 'config apply -f site.yaml --yes');
    expect(resultsIn(applied.stdout)).toMatchObject({
      needed: { beforeState: { output: 'old' }, afterState: { output: 'done' }, changedProperties: ['output'] },
      reads: { beforeState: { output: 'same' }, afterState: { output: 'same' } },
    });
    expect(await folder.read('ran')).toBe('needed\nuntested\n');
    expect((await run(folder, 'history revert latest-set')).stderr).toMatch(/Not restored: needed/);

    await folder.write('ran', '');
    await run(folder, 'config set -f site.yaml');
    expect(await folder.read('ran')).toBe('needed\nmet\nuntested\n');
  });

  test('a secret input reaches the script, and is neither shown nor stored', async ({ folder }) => {
    const setScript = 'param($given) Write-Warning "Using $($given.token)"; $given.token.Length; $given.token';
    await writeScripts(
      folder,
      { login: { setScript, input: { token: "[parameters('token')]" } } },
      { parameters: { token: { type: 'secureString' } } },
    );
    const { stdout, stderr } = await run(folder, '-l trace config -p {"token":"quince-4711"} apply -f site.yaml --yes');
    expect(resultsIn(stdout)).toMatchObject({ login: { afterState: { output: [11, '<secureValue>'] } } });
    expect(stdout + stderr).not.toContain('quince');
    expect(await filesHolding(folder.root, 'quince')).toEqual([]);
  });
});
