# Adds the command line's folder to the machine's PATH, or removes it. NSIS itself would cut a long PATH short.
param([switch] $Remove)
$ErrorActionPreference = 'Stop'

$folder = Join-Path (Split-Path $PSScriptRoot) 'bin'
$key = [Microsoft.Win32.Registry]::LocalMachine.OpenSubKey('SYSTEM\CurrentControlSet\Control\Session Manager\Environment', $true)
# Read and written unexpanded, so that entries such as %SystemRoot% stay as they are.
$entries = @($key.GetValue('Path', '', 'DoNotExpandEnvironmentNames') -split ';' | Where-Object { $_ -and $_ -ne $folder })
if (-not $Remove) { $entries += $folder }
$key.SetValue('Path', ($entries -join ';'), 'ExpandString')
