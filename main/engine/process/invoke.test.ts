import { expect } from 'vitest';
import type { Command } from '#shared/manifest/command';
import { toValue } from '#shared/value/plain';
import { Secret } from '#shared/value/secret';
import { contextIn } from '#testing/context';
import type { Folder } from '#testing/folder';
import { shell } from '#testing/manifests';
import { test } from '#testing/test';
import { invokeCommand, type CommandInput } from './invoke';

async function invoke(
  folder: Folder,
  command: Command,
  commandInput: CommandInput = {},
  table: Record<string, string> = {},
) {
  const { context } = await contextIn(folder);
  context.secrets.remember(new Secret('medlar'));
  const owner = { type: 'Lab/Thing', directory: folder.root, exitCodes: new Map(Object.entries(table)) };
  return invokeCommand(owner, command, commandInput, context);
}

test('placeholders are filled in where they stand, and other arguments stay as they are', async ({ folder }) => {
  const command = shell(
    'printf "<%s>" "$@"',
    ...['$HOME *', { jsonInputArg: '-j' }, { jsonInputArg: '-m', mandatory: true }, { whatIfArg: '-n' }],
    ...[{ resourceVersionArg: '-v' }, { resourcePathArg: '-p', includeQuotes: true }, { adaptedContentArg: '-c' }],
  );
  const target = { type: 'Far/Item', version: '2.0.0', path: '/a b' };
  expect(await invoke(folder, command, { target })).toBe('<$HOME *><-m><><-v><2.0.0><-p><"/a b"><-c>');
  expect(await invoke(folder, command, { input: new Map(), whatIf: true })).toBe('<$HOME *><-j><{}><-m><{}><-n><-c>');
});

test('input in the environment is one variable for each property that can be one', async ({ folder }) => {
  const command: Command = { ...shell('echo "$text|$on|$list|${none-unset}|$DSC_TRACE_LEVEL"'), input: 'env' };
  const input = toValue({ text: 'a "b"', on: false, list: ['x', 7, 1.5], none: null });
  expect(await invoke(folder, command, { input })).toBe('a "b"|false|x,7,1.5|unset|warn\n');
  await expect(invoke(folder, command, { input: toValue({ flags: [null] }) })).rejects.toThrow("property 'flags'");
});

test("PATH comes before the manifest's folder, and a file that may not run says so", async ({ folder }) => {
  for (const name of ['echo', 'local-tool']) await folder.write(name, '#!/bin/sh\necho local');
  await folder.write('notes', 'text');
  expect(await invoke(folder, { executable: 'echo', args: ['PATH'] })).toBe('PATH\n');
  expect(await invoke(folder, { executable: './echo' })).toBe('local\n');
  expect(await invoke(folder, { executable: 'local-tool' })).toBe('local\n');
  await expect(invoke(folder, { executable: 'notes' })).rejects.toThrow('chmod +x');
});

test('a failure gives the type, the code and what the program said, without secrets', async ({ folder }) => {
  const command = shell(`echo 'medlar was refused' >&2; echo '{"debug":"detail"}' >&2; exit 1`);
  const said = { processExitCode: 1, message: "Lab/Thing: 'sh' exited with code 1: <secureValue> was refused" };
  await expect(invoke(folder, command)).rejects.toMatchObject(said);
  await expect(invoke(folder, command, {}, { 0: 'Success', 1: 'Error' })).rejects.toMatchObject(said);
  await expect(invoke(folder, command, {}, { 1: 'No licence' })).rejects.toThrow(/code 1: No licence$/);
  await expect(invoke(folder, shell('kill -KILL $$'))).rejects.toThrow('SIGKILL');
});

test('of a flood on stderr, a failure gives both ends', async ({ folder }) => {
  const ends = /code 1: 1\n.*\n500\n… \(4123 more\)\n4624\n.*\n5123$/s;
  await expect(invoke(folder, shell('seq 5123 >&2; exit 1'))).rejects.toThrow(ends);
});

test('each line of stderr is logged at its own level', async ({ folder }) => {
  const { context, logged } = await contextIn(folder, { traceLevel: 'trace' });
  const nested = '{"timestamp":"now","level":"INFO","fields":{"message":"inner"}}';
  const command = shell('printf "%s\\n" "$@" >&2', '{"info":"a","error":"b"}', '', nested, '{"hint":"c"}');
  await invokeCommand({ type: 'Lab/Thing', directory: folder.root }, command, {}, context);
  expect(logged.filter((line) => line.includes('PID')).map((line) => line.replace(/PID \d+: /, ''))).toEqual([
    'error: b',
    'info: inner',
    'trace: {"hint":"c"}',
  ]);
});

test('in the wrong security context the process never starts', async ({ folder }) => {
  const [right, wrong] =
    process.geteuid?.() === 0 ? (['elevated', 'restricted'] as const) : (['restricted', 'elevated'] as const);
  const command = shell('echo ran >> calls');
  await expect(invoke(folder, { ...command, requireSecurityContext: wrong })).rejects.toThrow(wrong);
  await invoke(folder, { ...command, requireSecurityContext: right });
  expect(await folder.read('calls')).toBe('ran\n');
});
