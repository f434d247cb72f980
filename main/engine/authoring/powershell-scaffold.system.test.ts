import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { lacksPowerShell, powerShellEnv } from '#testing/powershell';
import { newResource } from '#testing/scaffold';
import { test } from '#testing/test';

test.skipIf(lacksPowerShell)('a new PowerShell module passes the check of the contract', async ({ folder }) => {
  expect((await newResource(folder, 'powershell')).stdout).toContain('Wrote Lab.Kit/Lab.Kit.psm1');
  const input = JSON.stringify({ name: 'motto', value: 'Grüße "$HOME" \\n `id`\r\n\n' });
  const args = ['resource', 'check', '-r', 'Lab.Kit/Note', '-i', input, '--allow-changes'];
  const { stdout, stderr, exitCode } = await cli(folder, args, { env: powerShellEnv(folder) });
  expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
  expect(JSON.parse(stdout).rules.filter(({ status }) => status !== 'passed')).toMatchObject([{ name: 'what-if' }]);
});
