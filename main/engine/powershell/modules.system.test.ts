import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { encodeText, ENCODINGS } from '#shared/text/encoding';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { lacksPowerShell, powerShellEnv, writeModule } from '#testing/powershell';
import { test } from '#testing/test';
import { CREDENTIAL } from './property-schema';

const ADAPTER = 'Microsoft.Adapter/PowerShell';
const KEY = { 'x-keyProperty': true, 'x-keyIgnoresCase': true };
const METHODS = '[object] Get() { return $this }\n[bool] Test() { return $true }\n[void] Set() {}';

interface Listed {
  type: string;
  version: string;
  description: string | null;
  capabilities: string[];
  implementedAs: string;
  schema: { properties: Record<string, object>; required?: string[]; additionalProperties?: boolean };
}

/** Lists the types of the modules whose names start with `Lab`: PowerShell ships some of its own. */
async function list(folder: Folder, options = ['--adapter', ADAPTER], filter = 'Lab*') {
  const args = ['--trace-level', 'debug', 'resource', 'list', filter, ...options];
  const { exitCode, stdout, stderr } = await cli(folder, args, { env: powerShellEnv(folder) });
  expect(exitCode, stderr).toBe(0);
  const entries = stdout.split('\n').flatMap((line) => (line === '' ? [] : (JSON.parse(line) as Listed)));
  return {
    entries,
    types: Object.fromEntries(entries.map((entry) => [entry.type, entry])),
    warnings: stderr.split('\n').filter((line) => line.includes(' WARN ')),
    starts: stderr.match(/Started '.*pwsh/g)?.length ?? 0,
  };
}

const resourceClass = (name: string, members = '') =>
  `[DscResource()]\nclass ${name} {\n[DscProperty(Key)] [string] $Name\n${members}\n${METHODS}\n}\n`;

const mofOf = (name: string, body = '[Key] String Name;') =>
  `[FriendlyName("${name}")]\nclass Lab_${name} : OMI_BaseResource {\n${body}\n};\n`;

async function writeScriptResource(folder: Folder, module: string, name: string, mof: string | Uint8Array, code = '') {
  const stem = `modules/${module}/DscResources/Lab_${name}/Lab_${name}`;
  await folder.write(`${stem}.psm1`, code);
  return folder.write(`${stem}.schema.mof`, mof);
}

const POOL = `
using namespace System.Collections.Generic

enum Mode { Manual; Automatic = 5 }
[Flags()] enum Access { Read = 1; Write = 2 }

class Binding {
  # The host name.
  [DscProperty(Key)] [string] $HostName
  [Binding] $Fallback
}
class Size { [long] $Bytes; Size([string] $text) {} }

<#
  .SYNOPSIS
    A pool.
  .PARAMETER name
    What it is called.
#>
[DscResource()]
class Pool {
  [DscProperty(Key)] [string] $Name
  # Who owns it.
  [DscProperty(Mandatory)] [System.String] $Owner
  [DscProperty(Mandatory = $false)] [Nullable[uint16]] $Port
  [DscProperty(NotConfigurable)] [datetime] $Started
  [DscProperty()] [Mode] $Mode = [Mode]::automatic
  [DscProperty()] [Access] $Access
  [DscProperty()] [ValidateSet('Low', 'High')] [string[]] $Levels = 'low'
  [DscProperty()] [ValidateSet(32, 64)] [string] $Bits
  [DscProperty()] [ValidateRange(1, 9)] [int] $Workers = 2
  [DscProperty()] [string] $Log = "$PSScriptRoot/log"
  [DscProperty()] [scriptblock] $Probe = { $true }
  [DscProperty()] [hashtable] $Tags = @{ tier = 'web' }
  [DscProperty()] [Dictionary[string, int]] $Limits
  [DscProperty()] [List[Binding]] $Bindings
  [DscProperty()] [Size] $Memory
  [DscProperty()] [pscredential] $Account
  [DscProperty()] [securestring] $Token
  [string] $Scratch
  ${METHODS}
  static [Pool[]] Export() { return @() }
}
`;

describe.skipIf(lacksPowerShell)('the resources of PowerShell modules', () => {
  test('a class gives its whole schema', async ({ folder }) => {
    await writeModule(folder, 'Lab', POOL + resourceClass('Single', '').replace('$Name', '$SID'));

    const { types, warnings } = await list(folder);

    expect(warnings).toEqual([]);
    expect(Object.keys(types)).toEqual(['Lab/Pool', 'Lab/Single']);
    expect(types['Lab/Pool']).toMatchObject({
      description: 'A pool.',
      capabilities: ['get', 'set', 'test', 'export'],
      schema: { required: ['Name', 'Owner'], additionalProperties: false },
    });
    expect(types['Lab/Pool']?.schema.properties).toEqual({
      Name: { description: 'What it is called.', type: 'string', ...KEY },
      Owner: { description: 'Who owns it.', type: 'string' },
      Port: { type: 'integer', minimum: 0, maximum: 65535 },
      Started: { type: 'string', readOnly: true },
      Mode: { type: 'string', enum: ['Manual', 'Automatic'], default: 'Automatic' },
      Access: { type: 'string' },
      Levels: { type: 'array', items: { type: 'string', enum: ['Low', 'High'] }, default: ['Low'] },
      Bits: { type: 'string', enum: ['32', '64'] },
      Workers: { type: 'integer', minimum: 1, maximum: 9, default: 2 },
      Log: { type: 'string' },
      Probe: {},
      Tags: { type: 'object', default: { tier: 'web' } },
      Limits: { type: 'object' },
      Bindings: {
        type: 'array',
        items: {
          type: 'object',
          properties: { HostName: { description: 'The host name.', type: 'string' }, Fallback: { type: 'object' } },
          required: ['HostName'],
          additionalProperties: false,
        },
      },
      Memory: { properties: { Bytes: { type: 'integer' } }, additionalProperties: false },
      Account: CREDENTIAL,
      Token: { type: 'string', 'x-sensitive': true },
    });
    // A key that is only there because DSC demands one.
    expect(types['Lab/Single']?.schema.properties).toEqual({ SID: { type: 'string' } });
    expect(types['Lab/Single']?.schema.required).toBeUndefined();
  });

  test('bases, nested modules, versions and script resources are read, and none of their code runs', async ({
    folder,
  }) => {
    const trace = `[IO.File]::WriteAllText('${folder.path('ran')}', '')`;
    const base = (property: string) =>
      `${trace}\nenum Ensure { Present; Absent }\nclass Base {\n# Inherited.\n[DscProperty()] [Ensure] $${property}\n}`;
    await writeModule(folder, 'Common', base('Old'), { version: '1.9.0' });
    await writeModule(folder, 'Common', base('New'), { version: '1.10.0' });
    await writeModule(folder, 'Inner', base('Inner'), { root: 'modules/LabPath/Modules', version: '1.0.0' });
    const derived = (using: string, from = 'Base') => `${using}\n${trace}\n${resourceClass(`Item : ${from}`)}`;
    await writeModule(folder, 'LabNewest', derived('using namespace System; using module Common', 'Common.Base'));
    await writeModule(
      folder,
      'LabPinned',
      derived("using module @{\nModuleName = 'Common'\nRequiredVersion = '1.9.0' }"),
    );
    await writeModule(folder, 'LabPath', derived("<# Header #>\nusing module '.\\modules\\inner'"));
    await writeModule(folder, 'LabOpen', derived('using module NotInstalled', 'ItemBase'));
    for (const version of ['1.0.0', '2.0.0']) {
      await writeModule(folder, 'LabTwice', resourceClass('Item', `[DscProperty()] $V${version[0]}`), { version });
    }
    await folder.write(
      'modules/LabMixed/LabMixed.psd1',
      `@{
        moduleversion = 3.1
        Description = 'Of all kinds.'
        RootModule = if ($PSEdition -eq 'Core') { "$PSScriptRoot/Root.psm1" }
        NestedModules = @('Parts\\Part.psm1')
        'DscResourcesToExport' = @('Root', 'Part')
      }`,
    );
    await folder.write('modules/LabMixed/Root.psm1', resourceClass('Root', `[DscProperty()] $Lazy = $(${trace})`));
    await folder.write('modules/LabMixed/Parts/Part.psm1', resourceClass('Part'));
    await writeScriptResource(folder, 'LabMixed', 'Share', mofOf('Share'), trace);
    await folder.write('modules/LabMixed/DscResources/Lab_Share/en-US/about_Share.help.txt', '.DESCRIPTION\n A share.');
    await folder.write('modules/LabMixed/DscResources/Set/Set.schema.psm1', trace);

    const { entries, types, warnings } = await list(folder);
    // Only a full name lists the lower versions too.
    const lower = (await list(folder, undefined, 'LabTwice/Item')).entries.filter(({ version }) => version !== '2.0.0');

    const summaries = [...entries, ...lower].map(({ type, version, implementedAs, schema }) =>
      [type, version, implementedAs, ...Object.keys({ ...schema.properties })].join(' '),
    );
    expect(summaries.sort()).toEqual([
      'LabMixed/Part 3.1.0 ClassBased Name',
      'LabMixed/Root 3.1.0 ClassBased Name Lazy',
      'LabMixed/Set 3.1.0 Composite',
      'LabMixed/Share 3.1.0 ScriptBased Name',
      'LabNewest/Item 1.0.0 ClassBased Name New',
      'LabOpen/Item 1.0.0 ClassBased Name',
      'LabPath/Item 1.0.0 ClassBased Name Inner',
      'LabPinned/Item 1.0.0 ClassBased Name Old',
      'LabTwice/Item 1.0.0 ClassBased Name V1',
      'LabTwice/Item 2.0.0 ClassBased Name V2',
    ]);
    expect(types['LabNewest/Item']?.schema).toMatchObject({
      properties: { New: { description: 'Inherited.', enum: ['Present', 'Absent'] } },
      additionalProperties: false,
    });
    // The base that was not found may have more properties.
    expect(types['LabOpen/Item']?.schema.additionalProperties).toBeUndefined();
    expect([types['LabMixed/Share']?.description, types['LabMixed/Part']?.description]).toEqual([
      'A share.',
      'Of all kinds.',
    ]);
    expect(warnings).toEqual([]);
    expect(existsSync(folder.path('ran'))).toBe(false);
  });

  test('the list is cached until a file of a module changes, and has the manifests that modules ship', async ({
    folder,
  }) => {
    const base = (members: string) => folder.write('modules/Lab/Base.psm1', `class Base { ${members} }`);
    await base('');
    const comment = '<#\nusing module Lab is one way to load it.\n#>';
    await writeModule(folder, 'Lab', `using module ./Base.psm1\n${comment}\n${resourceClass('Item : Base')}`);
    await folder.write(
      'modules/Lab/Lab.Tool/tool.dsc.resource.json',
      JSON.stringify({
        $schema: 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json',
        type: 'Lab/Tool',
        version: '1.0.0',
        get: { executable: 'node' },
        schema: { embedded: { type: 'object' } },
      }),
    );

    await folder.write(
      'modules/Lab/item.dsc.adaptedResource.json',
      JSON.stringify({
        $schema: 'https://aka.ms/dsc/schemas/v3/bundled/adaptedresource/manifest.json',
        ...{ type: 'Lab/Item', kind: 'resource', version: '1.0.0', capabilities: ['get'] },
        ...{ requireAdapter: ADAPTER, path: 'Lab.psd1', schema: { embedded: { type: 'object' } } },
      }),
    );

    const first = await list(folder);
    expect(first.starts).toBe(1);
    expect(await list(folder)).toEqual({ ...first, starts: 0 });
    expect(await list(folder, [])).toMatchObject({
      entries: [{ type: 'Lab/Item', schema: first.types['Lab/Item'].schema }, { type: 'Lab/Tool' }],
      starts: 0,
    });

    await base('[DscProperty()] [int] $Port');
    expect((await list(folder)).types['Lab/Item']?.schema.properties).toHaveProperty('Port');

    await writeScriptResource(folder, 'Lab', 'Share', mofOf('Share'));
    expect(Object.keys((await list(folder)).types)).toEqual(['Lab/Item', 'Lab/Share']);
  });

  test('files are read in any encoding, with Windows line ends and a signature', async ({ folder }) => {
    const help = 'José’s café';
    const signature = '\n# SIG # Begin signature block\n# MIIFuQYJKoZIhvcN+/==\n# SIG # End signature block\n';
    for (const [index, encoding] of ENCODINGS.entries()) {
      const saved = (text: string) => encodeText({ text: text.replaceAll('\n', '\r\n'), encoding });
      const name = `Lab${index}`;
      const manifest = `@{\nRootModule = '${name}.psm1'\nModuleVersion = '1.2'\nDscResourcesToExport = 'Item'\n}`;
      const code = `using module .\\Base.psm1\n# ${help}\n${resourceClass('Item : Base')}`;
      await folder.write(`modules/${name}/${name}.psd1`, saved(manifest + signature));
      await folder.write(`modules/${name}/${name}.psm1`, saved(code + signature));
      await folder.write(`modules/${name}/Base.psm1`, saved(`class Base {\n# ${help}\n[DscProperty()] $Note\n}`));
      await writeScriptResource(
        folder,
        name,
        'Share',
        saved(mofOf('Share', `[Key, Description("${help}")] String Note;`)),
      );
    }

    const { entries, warnings } = await list(folder);

    const common = { version: '1.2.0', schema: { properties: { Note: { description: help } } } };
    expect(entries).toMatchObject(
      ENCODINGS.flatMap((_, index) => [
        { type: `Lab${index}/Item`, description: help, ...common },
        { type: `Lab${index}/Share`, ...common },
      ]),
    );
    expect(warnings).toEqual([]);
  });

  test('a broken file gives a warning with its line, and hides nothing else', async ({ folder }) => {
    await writeModule(folder, 'Lab', resourceClass('Item'));
    await writeScriptResource(folder, 'Lab', 'Good', mofOf('Good'));
    const mof = await writeScriptResource(folder, 'Lab', 'Bad', mofOf('Bad', '[Key] String Name'));
    const code = await writeModule(
      folder,
      'LabCode',
      `using module Lab\n${resourceClass('Item', '[void] Fix() { if }')}`,
    );
    const manifest = await folder.write('modules/LabData/LabData.psd1', "@{\nDscResourcesToExport = 'A'\nAuthor =\n}");
    const unbuilt = await folder.write(
      'modules/LabGone/LabGone.psd1',
      "@{ RootModule = 'Gone.psm1'; DscResourcesToExport = 'A' }",
    );

    const expected = [
      `${mof}:4: expected ';', but found '}'.`,
      `${code}:5: Missing '(' after 'if'`,
      `${manifest}:3: Missing statement after '='`,
      `'${unbuilt}' names the file 'Gone.psm1', which does not exist.`,
    ].map((text): unknown => expect.stringContaining(text));
    for (const { types, warnings } of [await list(folder), await list(folder)]) {
      expect(Object.keys(types)).toEqual(['Lab/Good', 'Lab/Item', 'LabCode/Item']);
      expect(warnings).toEqual(expected);
    }
  });
});
