import { expect } from 'vitest';
import { test } from '#testing/test';
import { loginShellEnvironment } from './login-shell';

test("an app started from an icon gets what the shell's start-up files set, whatever they print", async ({
  folder,
}) => {
  await folder.write('.profile', `echo 'Welcome=back'\nexport PATH="$HOME/tools:$PATH" NOTE='a=b\nc'\n`);
  const icon = { SHELL: '/bin/sh', HOME: folder.root, PATH: '/usr/bin:/bin', DSC_SECRET_DB: 'pear' };
  const env = await loginShellEnvironment({ env: icon, cwd: folder.root });
  expect(env.PATH?.split(':')[0]).toBe(folder.path('tools'));
  expect(env).toMatchObject({ NOTE: 'a=b\nc', DSC_SECRET_DB: 'pear' });
  expect(env).not.toHaveProperty('Welcome');
});

test.for(['/bin/false', '/no/such/shell'])(
  'the shell %s leaves the environment as it is',
  async (SHELL, { folder }) => {
    const env = { SHELL, PATH: '/bin' };
    expect(await loginShellEnvironment({ env, cwd: folder.root })).toEqual(env);
  },
);
