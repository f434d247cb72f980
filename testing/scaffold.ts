import { expect } from 'vitest';
import { cli } from './cli';
import type { Folder } from './folder';

export const newResource = (folder: Folder, language: string) =>
  cli(folder, ['manifest', 'new', '--type', 'Lab.Kit/Note', '--language', language]);

/** What a new resource promises in every language. */
export async function expectSoundScaffold(folder: Folder) {
  const call = async (...args: string[]) => {
    const { stdout, stderr, exitCode } = await cli(folder, [...args, '-r', 'Lab.Kit/Note']);
    expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
    return JSON.parse(stdout);
  };
  const validation = await cli(folder, ['manifest', 'validate', 'lab-kit-note.dsc.resource.yaml', '-o', 'text']);
  expect(validation.stdout).toBe('No problems found.\n');

  const instance = { name: 'motto', value: 'Grüße "$HOME" \\n `id`\r\n\n' };
  const { rules } = await call('resource', 'check', '-i', JSON.stringify(instance), '--allow-changes');
  expect(rules.filter(({ status }: { status: string }) => status !== 'passed')).toMatchObject([{ name: 'test' }]);

  await call('resource', 'set', '-i', JSON.stringify(instance));
  expect((await call('resource', 'set', '-i', 'name: motto')).afterState).toEqual({ ...instance, _exist: true });
  expect((await call('resource', 'export')).resources).toMatchObject([{ properties: instance }]);

  await folder.write('values/blocked.txt/inside', '');
  const failed = await cli(folder, ['resource', 'get', '-r', 'Lab.Kit/Note', '-i', 'name: blocked']);
  expect(failed.stderr).toContain('A value could not be read or written');
}
