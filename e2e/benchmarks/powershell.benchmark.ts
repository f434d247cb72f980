import { rmSync } from 'node:fs';
import type { Folder } from '#testing/folder';
import { lacksPowerShell, powerShellEnv, SITE_MODULE, writeModule } from '#testing/powershell';
import { documentWith } from '../console/console-page';
import { expect, test } from '../support/test';
import { times } from './support/documents';
import { recordRatio } from './support/figures';
import { DSC_CONSOLE, measureInterleaved, run, runConfig } from './support/programs';

const { DSC_MICROSOFT_ADAPTER } = process.env;

test.skip(lacksPowerShell, 'It needs PowerShell.');

async function writeSites(home: Folder, count: number) {
  await writeModule(home, 'Lab', SITE_MODULE);
  const site = (index: number) => ({
    name: `site ${index}`,
    type: 'Lab/Site',
    properties: { Path: home.path(`site-${index}`), Port: index },
  });
  await home.write('sites.yaml', documentWith(times(count, site)));
}

function testSites(home: Folder, count: number, env: Record<string, string>) {
  const { milliseconds, results } = runConfig(home, ['test', '--file', 'sites.yaml'], env);
  expect(results.map(({ inDesiredState }) => inDesiredState)).toEqual(times(count, () => false));
  return { milliseconds };
}

test('a test of 50 class instances', async ({ folder }) => {
  await writeSites(folder, 50);
  const env = powerShellEnv(folder);
  const start = () =>
    run(folder, ['pwsh', '-NoLogo', '-NoProfile', '-NonInteractive', '-Command', '@{ a = 1 } | ConvertTo-Json'], env);
  const uncached = () => {
    rmSync(folder.path('.cache', 'dsc-console'), { recursive: true, force: true });
    return testSites(folder, 50, env);
  };
  const [first, later, bare] = measureInterleaved(5, uncached, () => testSites(folder, 50, env), start);
  recordRatio('PowerShell: test of 50 instances / one start', [later, bare], { atMost: 4 });
  recordRatio('PowerShell: the same, with the module not yet read', [first, bare]);
});

test("20 class instances, against Microsoft's adapter", async ({ folder }) => {
  test.skip(!DSC_MICROSOFT_ADAPTER, "Set DSC_MICROSOFT_ADAPTER to the folder of Microsoft's adapter.");
  test.setTimeout(0);
  await writeSites(folder, 20);
  const ours = powerShellEnv(folder);
  const theirs = { ...ours, DSC_RESOURCE_PATH: DSC_MICROSOFT_ADAPTER, DSC_CONSOLE_POWERSHELL_ADAPTER: 'microsoft' };
  // Each adapter fills its cache first.
  for (const env of [ours, theirs])
    run(folder, [...DSC_CONSOLE, 'resource', 'list', '--adapter', 'Microsoft.Adapter/PowerShell'], env);
  const apply = (env: Record<string, string>) => {
    const applied = run(folder, [...DSC_CONSOLE, 'config', 'apply', '--yes', '--file', 'sites.yaml'], env);
    times(20, (index) => rmSync(folder.path(`site-${index}`)));
    return applied;
  };
  const compare = (work: typeof apply) => [work(theirs).milliseconds, ...measureInterleaved(3, () => work(ours))];
  recordRatio(
    "PowerShell: test of 20, Microsoft's adapter / ours",
    compare((env) => testSites(folder, 20, env)),
    { atLeast: 10 },
  );
  recordRatio("PowerShell: plan and apply of 20, Microsoft's adapter / ours", compare(apply), { atLeast: 20 });
});
