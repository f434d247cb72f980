import { readdirSync, readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { test } from '#testing/test';
import { wordsOf } from '#testing/words';
import { rootCommand } from './commands/root';
import { OutputWriter } from './output/output-writer';
import { optionsOf, subcommandsOf, type Command } from './parsing/command';
import { readOptions } from './parsing/options';
import { parseCommandLine } from './parsing/parse';

async function everyCommand(command: Command = rootCommand, path: string[] = []) {
  const found = [{ path, command }];
  for (const [name, { load }] of subcommandsOf(command)) {
    found.push(...(await everyCommand((await load()).command, [...path, name])));
  }
  return found;
}

test('every command has help that lists its options', async ({ folder }) => {
  for (const { path, command } of await everyCommand()) {
    const { exitCode, stdout } = await cli(folder, [...path, '--help']);
    expect(exitCode).toBe(0);
    expect(stdout).toContain(`Usage: ${['dsc-console', ...path].join(' ')}`);
    for (const { flags } of optionsOf(command)) expect(stdout).toContain(flags.replace(/^[<[]|(\.\.\.)?[>\]]$/g, ''));
  }
});

function examplesInManual() {
  const docs = new URL('../../docs/', import.meta.url);
  const pages = ['../README.md', ...readdirSync(docs).filter((name) => name.endsWith('.md'))];
  const text = pages.map((page) => readFileSync(new URL(page, docs), 'utf8')).join('\n');
  return Array.from(text.matchAll(/^[ $]*dsc-console (.*?)(?: +# .*)?$/gm), ([, line]) => line);
}

test('every example in the help and in the manual is a command line that is accepted', async () => {
  const commands = await everyCommand();
  const inHelp = commands.flatMap(({ command }) => Object.values(command.examples ?? {}));
  for (const line of [...inHelp, ...examplesInManual()]) {
    const words = wordsOf(line);
    const { kind, given } = await parseCommandLine(rootCommand, words, new OutputWriter(new PassThrough(), {}));
    expect(kind, line).toBe('command');
    const names = words.filter((_, at) => words[at - 1] !== '-o');
    const chosen = commands.findLast(({ path }) => path.every((name) => names.includes(name)) && path[0] === words[0]);
    expect(() => readOptions(chosen?.command.options ?? {}, given), line).not.toThrow();
  }
});

test("'help COMMAND' is that command's help", async ({ folder }) => {
  expect(await cli(folder, ['help', 'config', 'set'])).toEqual(await cli(folder, ['config', 'set', '--help']));
});

test('the version names the DSC that it implements', async ({ folder }) => {
  expect((await cli(folder, ['-V'])).stdout).toMatch(/^dsc-console \d+\.\d+\.\d+ \(DSC 3\.3\.0\)\n$/);
});

test.for([
  ['confg', 'Did you mean config?'],
  ['help confg', "Unknown command 'confg'."],
  ['config', 'Usage: dsc-console config'],
  ['config get', 'A configuration document is required.'],
  ['config get -i {} -f a', "'--input' and '--file' cannot be used together."],
  ['config get -f a -f b', "'--file' may be given only once."],
  ['config -p a get -f - -p b', "'--parameters' may be given only once."],
  ['config get -f a -o=jsn', "Did you mean 'json'?"],
  ['config get -f a -o diff', 'It takes one of: json, pretty-json, yaml.'],
  ['config set -f a --parallel 0', 'a whole number of 1 or more'],
  ['config validate -f a --parallel 2', "Unknown option '--parallel'."],
  ['config lint a.yaml', "A file is given with '-f'."],
  ['token create', "Give the node's name once"],
  ['token revoke a --node b', "a node's name once"],
  ['--timeout -1 resource list', 'a number of 0 or more'],
  ['resource list -l debug', "Put it straight after 'dsc-console'."],
  ['resource list File', "use '*File*'"],
  ['resource get', "'--resource <type>' is required."],
  ['resource get -r A/B --version 1.2.3', '1.2.3'],
] as const)("'%s' is wrong usage, and is told: %s", async ([line, advice], { folder }) => {
  const { exitCode, stdout, stderr } = await cli(folder, line.split(' '));
  expect({ exitCode, stdout }).toEqual({ exitCode: 2, stdout: '' });
  expect(stderr).toContain(advice);
});

test('the value of a mistyped option is not repeated', async ({ folder }) => {
  const { stderr } = await cli(folder, ['config', 'get', '--parameter=password: walnut']);
  expect(stderr).toContain("Unknown option '--parameter'.");
  expect(stderr).not.toContain('walnut');
});

test('wrong usage is one line of JSON in the JSON trace format', async ({ folder }) => {
  const { stderr } = await cli(folder, ['-t', 'json', 'resource', 'lisst']);
  const message = "Unknown command 'lisst'. Did you mean list?";
  expect(JSON.parse(stderr)).toMatchObject({ level: 'ERROR', fields: { message } });
});
