import { chmod } from 'node:fs/promises';
import { expect } from 'vitest';
import { contextIn } from '#testing/context';
import { writeJson } from '#testing/manifests';
import { test } from '#testing/test';

const ON_PATH = { PATH: '/a:/b::/a', DSC_RESOURCE_PATH: undefined };
const tracing = (level: string, allowOverride = true) => ({ tracing: { level, format: 'Default', allowOverride } });

test("the search takes a workspace's folders, then PATH, then the program's folder", async ({ folder }) => {
  const { context } = await contextIn(folder, { env: ON_PATH, programFolder: '/dsc', extraSearchFolders: ['/site'] });
  expect(context).toMatchObject({ searchFolders: ['/site', '/a', '/b', '/dsc'], env: { PATH: '/a:/b::/a:/dsc' } });
});

test('DSC_RESTRICTED_PATH is all that is searched, and all of PATH', async ({ folder }) => {
  const { context } = await contextIn(folder, { env: { DSC_RESTRICTED_PATH: '/only' }, extraSearchFolders: ['/site'] });
  expect(context).toMatchObject({ searchFolders: ['/only'], env: { PATH: '/only' } });
});

test('each setting is taken whole from the last file that has it', async ({ folder }) => {
  const resourcePath = { allowEnvOverride: false, appendEnvPath: false, directories: ['/fixed'] };
  await writeJson(folder, 'program/dsc_default.settings.json', { 1: { resourcePath, ...tracing('DEBUG') } });
  await writeJson(folder, 'program/dsc.settings.json', tracing('INFO', false));
  const { context } = await contextIn(folder, { env: { DSC_TRACE_LEVEL: 'trace', DSC_RESTRICTED_PATH: '/only' } });
  expect(context).toMatchObject({ traceLevel: 'info', searchFolders: ['/fixed', folder.path('program')] });
  expect((await contextIn(folder, { traceLevel: 'error' })).context.traceLevel).toBe('error');
});

test('an incomplete setting counts as the default, and says what it lacks', async ({ folder }) => {
  await writeJson(folder, 'program/dsc_default.settings.json', { 1: tracing('DEBUG') });
  await writeJson(folder, 'program/dsc.settings.json', { tracing: { level: 'TRACE', format: 'Json' } });
  const { context, logged } = await contextIn(folder);
  expect(context.traceLevel).toBe('warn');
  expect(logged).toEqual([expect.stringContaining("'tracing.allowOverride' is required")]);
});

test("a policy overrules the flag, but only from a folder that is root's alone", async ({ folder }) => {
  await writeJson(folder, 'policy/dsc.settings.json', tracing('ERROR'));
  await chmod(folder.path('policy'), 0o755);
  const isRoot = process.geteuid?.() === 0;
  expect((await contextIn(folder, { traceLevel: 'info' })).context.traceLevel).toBe(isRoot ? 'error' : 'info');

  await chmod(folder.path('policy'), 0o775);
  const { context, logged } = await contextIn(folder, { traceLevel: 'info' });
  expect(context.traceLevel).toBe('info');
  expect(logged).toEqual([expect.stringMatching(/^warn: The policy .* is ignored/)]);
});

test('ignoring the settings warns, and is passed on to children', async ({ folder }) => {
  await writeJson(folder, 'program/dsc.settings.json', tracing('ERROR'));
  const { context, logged } = await contextIn(folder, { ignoreSettings: true });
  expect(context).toMatchObject({ traceLevel: 'warn', env: { DSC_IGNORE_SETTINGS_FILE: '1' } });
  expect(logged).toHaveLength(1);
  expect((await contextIn(folder, { env: { DSC_IGNORE_SETTINGS_FILE: '' } })).context.traceLevel).toBe('warn');
});
