import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, shell, writeJson } from '#testing/manifests';
import { newResource } from '#testing/scaffold';
import { test } from '#testing/test';

const validate = async (folder, ...files) => {
  const { stdout, exitCode } = await cli(folder, ['manifest', 'validate', ...files]);
  const reports = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const found = reports.flatMap(({ diagnostics }) => diagnostics).map((it) => `${it.line} ${it.severity} ${it.code}`);
  return { exitCode, reports, found };
};

test('a new resource never takes the place of a file', async ({ folder }) => {
  await folder.write('main.go', 'mine');
  const { exitCode, stderr } = await newResource(folder, 'go');
  expect([exitCode, await readdir(folder.root), await folder.read('main.go')]).toEqual([2, ['main.go'], 'mine']);
  expect(stderr).toContain('main.go');
});

test('what would fail only in use is a warning, with its line', async ({ folder }) => {
  const lines = [
    '$schema: x',
    'type: Lab/A',
    'version: one',
    'get: {executable: sh, inptu: stdin}',
    'set:',
    '  executable: ./absent',
  ];
  await folder.write('a.dsc.resource.yaml', lines.join('\r\n'));
  const { exitCode, found, reports } = await validate(folder, 'a.dsc.resource.yaml');
  expect(exitCode).toBe(0);
  expect(found).toEqual([
    '2 warning no-schema',
    '3 warning version-form',
    '4 warning unknown-key',
    '6 warning no-input',
    '6 warning executable-not-found',
  ]);
  expect(reports[0].diagnostics[2].message).toContain("Did you mean 'input'?");
});

test('each file is reported, whatever is wrong with the others', async ({ folder }) => {
  await folder.write('shape.dsc.resource.yaml', '$schema: x\ntype: NoSlash\nversion: 1.0.0');
  await folder.write('empty.dsc.resource.yaml', '');
  await writeJson(folder, 'taken.dsc.extension.json', manifest('Lab/Config', { customCommand: shell('true') }));
  await writeJson(folder, 'if.dsc.extension.json', manifest('Lab/If', { condition: '[not(' }));
  await writeJson(folder, 'fine.json', manifest('Lab/Fine', { secret: shell('true') }));
  const files = ['absent.json', 'shape.dsc.resource.yaml', 'empty.dsc.resource.yaml', 'taken.dsc.extension.json'];
  const { exitCode, reports } = await validate(folder, ...files, 'if.dsc.extension.json', 'fine.json');
  expect(exitCode).toBe(5);
  expect(reports.map(({ valid, diagnostics }) => [valid, diagnostics[0].code])).toEqual([
    [false, 'file-not-found'],
    [false, 'invalid-value'],
    [false, 'empty'],
    [false, 'command-name'],
    [false, 'expression-syntax'],
    [true, 'manifest-name'],
  ]);
});

const corpus = process.env.DSC_CORPUS;

test.runIf(corpus)('manifests that other people wrote have no errors', async ({ folder }) => {
  const manifests = join(corpus, 'manifests');
  const { reports } = await validate(folder, ...(await readdir(manifests)).map((name) => join(manifests, name)));
  const errors = reports.flatMap(({ file, diagnostics }) =>
    // The corpus holds the manifests without the files that they name.
    diagnostics.filter(({ severity, code }) => severity === 'error' && code !== 'missing-path').map((it) => [file, it]),
  );
  expect(errors).toEqual([]);
});
