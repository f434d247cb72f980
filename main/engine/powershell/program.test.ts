import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { instance } from '#testing/history';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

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
