import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, vi } from 'vitest';
import { cli } from '#testing/cli';
import { instance, storedText } from '#testing/history';
import { lacksPowerShell, powerShellEnv, SITE_MODULE, writeModule } from '#testing/powershell';
import { livingAmong, PATIENCE, pidsIn } from '#testing/processes';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

/** `Lab/Probe` runs the code that it is given inside its module, and reports what that wrote. */
const PROBE = `
$script:Counter = 0
$script:Table = @{ inner = @{ count = 0 } }
function Invoke-Deep { throw 'The disk is not there.' }
[DscResource()] class Probe {
  [DscProperty(Key)] [string] $Name
  [DscProperty()] [string] $Code
  [DscProperty()] [string] $OnSet
  [DscProperty(NotConfigurable)] [object] $Output
  [Probe] Get() { if ($this.Code) { $this.Output = & ([scriptblock]::Create($this.Code)) }; return $this }
  [bool] Test() { return -not $this.OnSet }
  [void] Set() { & ([scriptblock]::Create($this.OnSet)) }
}
[DscResource()] class Quitter {
  [DscProperty(Key)] [string] $Name
  [Quitter] Get() { exit 3 }
  [bool] Test() { return $true }
  [void] Set() {}
}`;

const probe = (name: string, Code: string, more: object = {}) =>
  instance('Lab/Probe', name, { Name: name, Code, ...more });

async function run(folder, args: string[], resources: object[], { keys = {}, env = {}, ...options } = {}) {
  await folder.write('site.yaml', documentText({ ...keys, resources }));
  const ran = await cli(folder, [...args, '-f', 'site.yaml'], {
    env: { ...powerShellEnv(folder), ...env },
    ...options,
  });
  const results = ran.stdout.startsWith('{') ? JSON.parse(ran.stdout).results : [];
  const states = Object.fromEntries(results.map(({ name, result }) => [name, result.actualState ?? result.afterState]));
  return {
    ...ran,
    states,
    outputs: Object.fromEntries(Object.entries(states).map(([name, state]) => [name, state?.Output])),
  };
}

describe.skipIf(lacksPowerShell)('the host of a run', () => {
  test('is one process for the plan and the apply of all modules and scripts', async ({ folder }) => {
    await writeModule(folder, 'Lab', PROBE);
    await writeModule(folder, 'Other', PROBE);
    const note = `Add-Content '${folder.path('pids')}' $PID`;
    const { exitCode, stderr } = await run(
      folder,
      ['config', 'apply', '--yes'],
      [
        probe('one', note, { OnSet: note }),
        { ...probe('two', note, { OnSet: note }), type: 'Other/Probe' },
        instance('Microsoft.DSC.Transitional/PowerShellScript', 'three', { setScript: note }),
      ],
    );
    expect(exitCode, stderr).toBe(0);
    const pids = await folder.read('pids').then((text) => text.trim().split('\n').map(Number));
    expect(pids.length).toBeGreaterThan(5);
    expect(new Set(pids).size).toBe(1);
    await vi.waitUntil(async () => (await livingAmong(pids)).length === 0, PATIENCE);
  });

  test('keeps values whole whatever a module prints, and turns its records into messages', async ({ folder }) => {
    await writeModule(folder, 'Lab', `Write-Host 'loading'; 'stray'\n${PROBE}`);
    const text = `José 日本 😀 '; exit 9; "$(exit 9)" \`n\r\n2024-01-02T03:04:05Z`;
    const noise = `
      Write-Host '{"a":1}'; [Console]::OutputEncoding = [Text.Encoding]::ASCII
      [Console]::Out.Write('{"half":'); [Console]::Error.Write('raw')
      Write-Verbose 'in detail'; Write-Warning 'Beware, José'; Write-Progress 'Copying' 'half way'
      Write-Error 'Not fatal' -ErrorAction Continue
      [Console]::In.ReadToEnd() | Out-Null
      sh -c 'echo complaint >&2' 2>&1 | Out-Null
      [uint64]::MaxValue, [long]::MaxValue, 0.5, $null, @{ a = @(1) }`;
    const { states, stdout, stderr } = await run(
      folder,
      ['-l', 'debug', 'config', 'get'],
      [probe('noisy', noise), probe('text', '', { Name: text }), probe('date', '', { Name: '2024-01-02T03:04:05Z' })],
      { env: { LANG: 'C' } },
    );
    expect([states.text.Name, states.date.Name]).toEqual([text, '2024-01-02T03:04:05Z']);
    expect(stdout).toContain(',9223372036854775807,0.5,null,{"a":[1]}]');
    for (const message of [
      /DEBUG .*in detail/,
      /WARN .*Beware, José/,
      /INFO .*Copying: half way/,
      /ERROR .*Not fatal/,
      /INFO .*loading/,
    ])
      expect(stderr).toMatch(message);
  });

  test('binds each kind of property, and shows or stores no secret', async ({ folder }) => {
    await writeModule(
      folder,
      'Lab',
      `
      enum Colour { Red; Green }
      class Binding { [int] $Port; [Colour] $Colour; [string[]] $Hosts }
      class Base { [DscProperty(Key)] [string] $Name }
      [DscResource()] class Rich : Base {
        [DscProperty()] [Binding[]] $Bindings
        [DscProperty()] [hashtable] $Table
        [DscProperty()] [string[]] $One
        [DscProperty()] [int[]] $None
        [DscProperty()] [Nullable[bool]] $Unset
        [DscProperty()] [string] $Kept = 'default'
        [DscProperty()] [datetime[]] $Dates
        [DscProperty()] [pscredential] $Login
        [DscProperty()] [securestring] $Token
        [Rich] Get() { return $this }
        [bool] Test() { return $false }
        [void] Set() {
          $secrets = $this.Login.GetNetworkCredential().Password, (ConvertFrom-SecureString $this.Token -AsPlainText)
          $types = $this.Bindings[0], $this.Table.nested, $this.Table.number | ForEach-Object { $_.GetType().Name }
          Set-Content '${folder.path('seen')}' "$($this.Login.UserName) $secrets $types"
          Copy-Item /proc/self/cmdline, /proc/self/environ '${folder.root}'
          Write-Warning "The password is $($secrets[0])"
        }
      }`,
    );
    const plain = {
      Bindings: [{ Port: 80, Colour: 'Green', Hosts: ['a'] }],
      Table: { nested: { Count: 'x' }, number: 1, '@class': 'data' },
      Dates: ['2024-01-02T03:04:05', '2024-01-02T03:04:05.25'],
      One: ['a'],
      None: [],
    };
    const secrets = { login: { username: 'ida', password: 'hunter-two' }, Token: "[parameters('token')]" };
    const { states, stdout, stderr } = await run(
      folder,
      ['-l', 'trace', 'config', '-p', 'parameters: {token: opensesame}', 'set'],
      [
        instance(
          'Lab/Rich',
          'rich',
          { name: 'x', Kept: null, ...plain, ...secrets },
          { metadata: { description: 'Not sent' } },
        ),
      ],
      { keys: { parameters: { token: { type: 'secureString' } } } },
    );
    expect(states.rich, stderr).toMatchObject({ Name: 'x', ...plain, Unset: null, Kept: 'default' });
    expect(await folder.read('seen')).toBe('ida hunter-two opensesame Binding Hashtable Int32\n');
    const seen = [stdout, stderr, await storedText(folder), await folder.read('cmdline'), await folder.read('environ')];
    expect(seen.join()).not.toMatch(/hunter-two|opensesame/);

    const unreached = (Token: string) => instance('Lab/Rich', 'rich', { Name: 'x', Token });
    await run(
      folder,
      ['config', 'set'],
      [
        instance('Lab/Missing', 'stops the run', {}),
        unreached('first-unreached'),
        instance('Microsoft.DSC/PowerShell', 'adapter', { resources: [unreached('second-unreached')] }),
      ],
    );
    expect(await storedText(folder)).toContain('stops the run');
    expect(await storedText(folder)).not.toContain('-unreached');
  });

  test('fails just the instance that throws, exits, crashes or hangs', async ({ folder }) => {
    const file = await writeModule(folder, 'Lab', PROBE);
    const { states, stderr, exitCode } = await run(
      folder,
      ['--timeout', '20', 'config', 'get', '--keep-going', '--parallel', '1'],
      [
        probe('throws', 'Invoke-Deep'),
        probe('first', '$PID'),
        instance('Lab/Quitter', 'exits', { Name: 'x' }),
        probe('second', '$PID'),
        probe('crashes', "$words = 'Last words'; [Console]::Error.WriteLine($words); [Environment]::Exit(7)"),
        probe('hangs', 'Start-Sleep 600'),
        probe('asks', "Read-Host 'Sure?'"),
        probe('third', '$PID'),
      ],
    );
    expect(exitCode).toBe(2);
    expect(stderr).toContain(`'throws' (Lab/Probe) failed: The disk is not there. (at ${file}:4)`);
    expect(stderr).toMatch(/'exits' .* called 'exit 3'\. \(at .*Lab\.psm1:16\)/);
    expect(stderr).toMatch(/'crashes' .* exited with code 7 .*Last words/);
    expect(stderr).toMatch(/'hangs' .* 20 s/);
    expect(stderr).toMatch(/'asks' .* failed/);
    expect(new Set(['first', 'second', 'third'].map((name) => states[name].Output)).size).toBe(3);
  });

  test("keeps an instance's folder, variables and preferences from the next", async ({ folder }) => {
    await writeModule(folder, 'Lab', PROBE);
    const look = `"$PWD|$([Environment]::CurrentDirectory)|$global:Left|$script:Counter|$($script:Table.inner.count)|$script:New|$env:LEFT|$env:HOME|" +
      "$ErrorActionPreference|$WhatIfPreference|$($PSDefaultParameterValues.Count)|$((Get-Culture).Name)"`;
    const litter = `Set-Location /; [Environment]::CurrentDirectory = '/'; $global:Left = 1; $script:Counter++; $script:Table.inner.count++
      $script:New = 1; $env:LEFT = 1; $env:HOME = '/'; $global:ErrorActionPreference = 'Ignore'; $script:WhatIfPreference = $true
      $global:PSDefaultParameterValues['*:Force'] = $true; [cultureinfo]::CurrentCulture = 'de-DE'`;
    const { outputs, stderr } = await run(
      folder,
      ['config', 'get', '--parallel', '1'],
      [probe('before', look), probe('litters', litter), probe('after', look)],
    );
    expect(outputs.before, stderr).toContain('|0|0|');
    expect(outputs.after).toBe(outputs.before);
  });

  test('sees a PATH and a module that an earlier instance installed', async ({ folder }) => {
    await writeModule(folder, 'Lab', PROBE);
    await writeModule(folder, 'Late', SITE_MODULE, { root: 'download' });
    await folder.write('bin/greet', '#!/bin/sh\necho hello');
    const install = `$env:PATH += ':${folder.path('bin')}'; Move-Item '${folder.path('download/Late')}' '${folder.path('modules')}'`;
    const resources = [
      probe('installs', '', { OnSet: install }),
      probe('uses', '', { OnSet: `greet > '${folder.path('greeting')}'` }),
      instance(
        'Late/Site',
        'late',
        { Path: folder.path('late.json'), Port: 80 },
        { dependsOn: ["[resourceId('Lab/Probe', 'installs')]"] },
      ),
    ];
    const keys = { directives: { resourceDiscovery: 'duringDeployment' } };
    const { stderr, exitCode } = await run(folder, ['config', 'apply', '--yes'], resources, { keys });
    expect(exitCode, stderr).toBe(0);
    expect([await folder.read('greeting'), await folder.read('late.json')]).toEqual(['hello\n', '{"Port":80}']);
  });

  test('sees a module that an earlier instance of the same adapter installed', async ({ folder }) => {
    await writeModule(folder, 'Lab', PROBE);
    await writeModule(folder, 'Late', SITE_MODULE, { root: 'download' });
    const resources = [
      probe('installs', '', { OnSet: `$env:PSModulePath += ':${folder.path('download')}'` }),
      instance('Late/Site', 'late', { Path: folder.path('late.json'), Port: 80 }),
    ];
    const { stderr, exitCode } = await run(
      folder,
      ['config', 'apply', '--yes'],
      [instance('Microsoft.DSC/PowerShell', 'both', { resources })],
    );
    expect(exitCode, stderr).toBe(0);
    expect(await folder.read('late.json')).toBe('{"Port":80}');
  });

  test('ends with all that it started when the run is cancelled', async ({ folder }) => {
    await writeModule(folder, 'Lab', PROBE);
    await folder.write(
      'hang',
      `#!/bin/sh\ncd '${folder.root}'; trap '' TERM; setsid sleep 600 & echo $1 $$ $! > pids.new; mv pids.new pids; wait`,
    );
    const stop = new AbortController();
    const running = run(folder, ['config', 'get'], [probe('hangs', `& '${folder.path('hang')}' $PID`)], {
      signal: stop.signal,
    });
    const pids = await pidsIn(folder);
    stop.abort();
    expect((await running).exitCode).toBe(6);
    expect(await livingAmong(pids)).toEqual([]);
  });

  test('ends with the program that it waits for when the command line is killed', async ({ folder }) => {
    await folder.write('hang', '#!/bin/sh\necho $1 $$ > pids.new; mv pids.new pids; exec sleep 100');
    const script = instance('Microsoft.DSC.Transitional/PowerShellScript', 'hangs', { getScript: './hang $PID' });
    const program = fileURLToPath(new URL('../../../bin/dsc-console.js', import.meta.url));
    const child = spawn(process.execPath, [program, 'config', 'get', '-i', documentText({ resources: [script] })], {
      cwd: folder.root,
      env: { ...powerShellEnv(folder), HOME: folder.root },
      stdio: 'ignore',
    });
    const pids = await pidsIn(folder);
    child.kill('SIGKILL');
    await expect.poll(() => livingAmong(pids), PATIENCE).toEqual([]);
  });

  test('calls the functions of a script resource, and refuses an embedded instance by name', async ({ folder }) => {
    const stem = 'modules/Old/DSCResources/LAB_Note/LAB_Note';
    await folder.write('modules/Old/Old.psd1', "@{ ModuleVersion = '2.1' }");
    await folder.write(
      `${stem}.schema.mof`,
      `[FriendlyName("Note")] class LAB_Note : OMI_BaseResource {
      [Key] String Path; [Write] String Text; [Write, EmbeddedInstance("MSFT_KeyValuePair")] String Tags[];
      [Write, ValueMap{"Present","Absent"}, Values{"Present","Absent"}] String Ensure; };`,
    );
    await folder.write(
      `${stem}.psm1`,
      `
      function Get-TargetResource($Path) {
        'stray'
        if (Test-Path $Path) { @{ path = $Path; text = [IO.File]::ReadAllText($Path); ensure = 'Present' } } else { @{ path = $Path; ensure = 'Absent' } }
      }
      function Test-TargetResource($Path, $Text, $Ensure = 'Present', $Tags) { (Test-Path $Path) -eq ($Ensure -eq 'Present') }
      function Set-TargetResource($Path, $Text, $Ensure = 'Present', $Tags) {
        if ($Ensure -eq 'Absent') { Remove-Item $Path } else { [IO.File]::WriteAllText($Path, $Text); $global:DSCMachineStatus = 1 }
      }
      Export-ModuleMember -Function *-TargetResource`,
    );
    const path = folder.path('note.txt');
    const { states, stderr } = await run(
      folder,
      ['config', 'set', '--keep-going'],
      [
        instance('Old/Note', 'note', { path, text: 'José' }),
        instance('Old/Note', 'tagged', { Path: `${path}.2`, Tags: [{ Key: 'a', Value: 'b' }] }),
      ],
    );
    expect(states.note, stderr).toMatchObject({ Path: path, Text: 'José', Ensure: 'Present', _restartRequired: [{}] });
    expect(stderr).toContain("'Tags' is an embedded CIM instance (MSFT_KeyValuePair), which needs Windows.");
    expect(await readFile(path, 'utf8')).toBe('José');

    await cli(folder, ['history', 'revert', 'latest', '--apply', '--yes'], { env: powerShellEnv(folder) });
    expect(existsSync(path)).toBe(false);
  });
});
