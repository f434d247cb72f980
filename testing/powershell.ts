import { delimiter } from 'node:path';
import type { Folder } from './folder';

const { DSC_TEST_POWERSHELL, PATH, DOTNET_ROOT, CI } = process.env;

/** `npm run test:system` provides PowerShell where it can. In CI its tests run in any case, and so fail without it. */
export const lacksPowerShell = DSC_TEST_POWERSHELL === undefined && !CI;

/** The variables with which the engine finds PowerShell, and the modules that `writeModule` has written. */
export const powerShellEnv = (folder: Folder) => ({
  PATH: [DSC_TEST_POWERSHELL ?? [], PATH].flat().join(delimiter),
  PSModulePath: folder.path('modules'),
  POWERSHELL_TELEMETRY_OPTOUT: '1',
  POWERSHELL_UPDATECHECK: 'Off',
  ...(DOTNET_ROOT && { DOTNET_ROOT }),
});

/** Writes a module of classes. With a version, it gets a folder of that name. Gives the path of its code. */
export async function writeModule(folder: Folder, name: string, code: string, { version = '', root = 'modules' } = {}) {
  const stem = [root, name, version, name].filter(Boolean).join('/');
  const keys = `RootModule = '${name}.psm1'; ModuleVersion = '${version || '1.0.0'}'; DscResourcesToExport = '*'`;
  await folder.write(`${stem}.psd1`, `@{ ${keys} }\n`);
  return folder.write(`${stem}.psm1`, code);
}

/** `Lab/Site` keeps its properties in the JSON file that `Path` names. */
export const SITE_MODULE = `
enum Ensure { Absent; Present }

# A web site.
[DscResource()]
class Site {
  # The file that holds the site.
  [DscProperty(Key)] [string] $Path
  # The port on which it listens.
  [DscProperty()] [Nullable[int]] $Port
  [DscProperty()] [string] $Title
  [DscProperty()] [Ensure] $Ensure = 'Present'
  [DscProperty(NotConfigurable)] [Nullable[long]] $Size

  [Site] Get() {
    $actual = [Site]@{ Path = $this.Path; Ensure = 'Absent' }
    if (-not [IO.File]::Exists($this.Path)) { return $actual }
    $text = [IO.File]::ReadAllText($this.Path)
    foreach ($property in (ConvertFrom-Json $text).PSObject.Properties) { $actual.($property.Name) = $property.Value }
    $actual.Ensure = 'Present'
    $actual.Size = $text.Length
    return $actual
  }

  [bool] Test() {
    $actual = $this.Get()
    if ($this.Ensure -eq 'Absent' -or $actual.Ensure -eq 'Absent') { return $this.Ensure -eq $actual.Ensure }
    return ($null -eq $this.Port -or $this.Port -eq $actual.Port) -and ($null -eq $this.Title -or $this.Title -ceq $actual.Title)
  }

  [void] Set() {
    if ($this.Ensure -eq 'Absent') { [IO.File]::Delete($this.Path); return }
    $actual = $this.Get()
    $kept = [ordered]@{}
    foreach ($name in 'Port', 'Title') {
      $value = if ($null -eq $this.$name) { $actual.$name } else { $this.$name }
      if ($null -ne $value) { $kept[$name] = $value }
    }
    [IO.File]::WriteAllText($this.Path, (ConvertTo-Json $kept -Compress))
  }
}
`;
