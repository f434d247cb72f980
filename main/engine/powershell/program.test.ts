import { expect } from 'vitest';
import { POWERSHELL, WINDOWS_POWERSHELL } from '#shared/manifest/powershell';
import { cli } from '#testing/cli';
import { instance } from '#testing/history';
import { documentText } from '#testing/run';
import { test } from '#testing/test';
import { environmentFor } from './program';

const site = instance('Lab/Site', 'site', { Path: 'x' });

test.for([
  ['a type of a module', site],
  ['a nested instance', instance('Microsoft.DSC/PowerShell', 'sites', { resources: [site] })],
  ['a script', instance('Microsoft.DSC.Transitional/PowerShellScript', 'script', { getScript: '1' })],
])('without PowerShell, %s fails and says how to get it', async ([, resource], { folder }) => {
  const args = ['config', 'get', '-i', documentText({ resources: [resource] })];
  const { exitCode, stderr } = await cli(folder, args, { env: { PATH: folder.root } });
  expect(exitCode).not.toBe(0);
  expect(stderr).toMatch(/PowerShell 7 is not installed[^]*install/i);
});

test('Windows PowerShell does not inherit the module folders of PowerShell 7', () => {
  const ofSeven = [
    'C:\\Users\\Ida\\Documents\\PowerShell\\Modules',
    'c:\\program files\\powershell\\7-preview\\Modules\\',
    'C:\\Program Files\\WindowsApps\\Microsoft.PowerShell_7.5.0.0_x64__8wekyb3d8bbwe\\Modules',
  ];
  const others = [
    'C:\\Program Files\\WindowsPowerShell\\Modules',
    'C:\\Windows\\system32\\WindowsPowerShell\\v1.0\\Modules',
    'D:\\Modules',
  ];
  const env = { PSModulePath: [...ofSeven, ...others].join(';') };
  expect(environmentFor(WINDOWS_POWERSHELL, env)).toEqual({ PSModulePath: others.join(';') });
  expect(environmentFor(POWERSHELL, env)).toEqual(env);
});
