import { expect } from 'vitest';
import { linesOf } from '#platform/output';
import { cli } from '#testing/cli';
import { lacksPowerShell, powerShellEnv, SITE_MODULE, writeModule } from '#testing/powershell';
import { test } from '#testing/test';

test.skipIf(lacksPowerShell)(
  "a list has a module's highest version, and every version for a full type name",
  async ({ folder }) => {
    for (const version of ['1.9.0', '1.10.0']) await writeModule(folder, 'Lab', SITE_MODULE, { version });
    const versionsFor = async (filter: string) => {
      const args = ['resource', 'list', filter, '-a', 'Microsoft.Adapter/PowerShell'];
      const { stdout } = await cli(folder, args, { env: powerShellEnv(folder) });
      return linesOf(stdout).map((line) => (JSON.parse(line) as { version: string }).version);
    };
    expect(await versionsFor('Lab/*')).toEqual(['1.10.0']);
    expect(await versionsFor('Lab/Site')).toEqual(['1.10.0', '1.9.0']);
  },
);
