import { symlink } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { test } from '#testing/test';

const SCHEMA = '$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json';
const DOCUMENT = `${SCHEMA}
parameters:
  enableWaf: {type: bool, defaultValue: false, description: Filters requests.}
  limits: {type: object, defaultValue: {disk: 1}}
  ports: {type: array, defaultValue: [1], maxLength: 3}
  token: {type: secureString, defaultValue: ''}
resources:
  - name: echo
    type: Microsoft.DSC.Debug/Echo
    properties: {output: ["[parameters('enableWaf')]", "[parameters('limits')]", "[parameters('ports')]"]}
`;

async function workspace(folder: Folder, files: Record<string, string> = {}) {
  const all = {
    '../dsc-console.yaml':
      'formatVersion: 1\nscopes: [Environment, Canary]\nnodes:\n  web01: {Canary: early, Environment: Production}\n  web02:\n',
    'web.dsc.yaml': DOCUMENT,
    'Default/parameters.yaml': 'parameters: {limits: {cpu: 1, memory: {soft: 1, hard: 2}}, ports: [80, 81]}',
    'Environment/Production/parameters.yaml': 'enableWaf: false\nlimits: {memory: {hard: null}}\nports: [443]\n',
    'Canary/early/parameters.yaml': '{"parameters": {"enableWaf": {"value": true}}}',
    ...files,
  };
  for (const [name, text] of Object.entries(all)) await folder.write(`site/${name}`, text);
}

const scope = (folder: Folder, ...args: string[]) => cli(folder, ['scope', ...args, '-f', 'site/web.dsc.yaml']);
const get = (folder: Folder, ...args: string[]) => cli(folder, ['config', ...args, 'get', '-f', 'site/web.dsc.yaml']);
const outputOf = ({ stdout }: { stdout: string }): unknown => /"output":(.*?\]\])/.exec(stdout)?.[1];

describe('scope resolve', () => {
  test('later layers win, objects merge, arrays are replaced and null is a value', async ({ folder }) => {
    await workspace(folder);
    expect(JSON.parse((await scope(folder, 'resolve', '--node', 'web01')).stdout)).toEqual({
      parameters: {
        enableWaf: true,
        limits: { cpu: 1, memory: { soft: 1, hard: null } },
        ports: [443],
        token: '<secureValue>',
      },
      sources: {
        enableWaf: 'Canary/early',
        'limits.cpu': 'Default',
        'limits.memory.soft': 'Default',
        'limits.memory.hard': 'Environment/Production',
        ports: 'Environment/Production',
        token: 'document',
      },
    });
  });

  test('a secure value is masked, and an empty layer sets nothing', async ({ folder }) => {
    await workspace(folder, {
      'Node/web01/parameters.yml': 'token: hunter2-marker',
      'Default/parameters.yaml': '# Nothing yet\n',
    });
    const { stdout } = await scope(folder, 'resolve', '--node', 'web01');
    expect(stdout).toContain('"token":"Node/web01"');
    expect(stdout).not.toContain('hunter2');
  });

  test('a value of the wrong type is printed with a warning', async ({ folder }) => {
    await workspace(folder, { 'Node/web01/parameters.yaml': "enableWaf: 'true'" });
    expect((await scope(folder, 'resolve', '--node', 'web01')).stderr).toContain("'enableWaf' must be of type bool");
  });

  test('a tag that looks like a number names its folder as it is written', async ({ folder }) => {
    await workspace(folder, {
      '../dsc-console.yaml': 'formatVersion: 1\nscopes: [Ring]\nnodes: {a: {Ring: 01}}',
      'Ring/01/parameters.yaml': 'enableWaf: true',
    });
    expect((await scope(folder, 'resolve', '--node', 'a')).stdout).toContain('"enableWaf":"Ring/01"');
  });
});

describe('config --node', () => {
  test('layers apply only when a node is chosen', async ({ folder }) => {
    await workspace(folder);
    expect(outputOf(await get(folder))).toBe('[false,{"disk":1},[1]]');
    expect(outputOf(await get(folder, '--node', 'web02'))).toBe(
      '[false,{"cpu":1,"memory":{"soft":1,"hard":2}},[80,81]]',
    );
  });

  test('a parameter file and inline values replace whole values', async ({ folder }) => {
    await workspace(folder, { 'run.yaml': 'limits: {cpu: 8}\nports: [1]' });
    const result = await get(folder, '--node', 'web01', '--parameters-file', 'site/run.yaml', '-p', 'ports: [2]');
    expect(outputOf(result)).toBe('[true,{"cpu":8},[2]]');
  });

  test("a neighbour's parameter is passed over, and a misspelt one stops the run", async ({ folder }) => {
    await workspace(folder, {
      'db.dsc.yaml': `${SCHEMA}\nparameters: {replicas: {type: int}}\nresources: []`,
      'Node/web01/parameters.yaml': 'replicas: 2',
      'Node/web02/parameters.yaml': 'replicas: 2\nenableWAF: true',
    });
    expect((await get(folder, '--node', 'web01')).exitCode).toBe(0);
    const { exitCode, stdout, stderr } = await get(folder, '--node', 'web02');
    expect([exitCode, stdout]).toEqual([4, '']);
    expect(stderr).toMatch(/web02.parameters\.yaml:2:1/);
    expect(stderr).toContain("Did you mean 'enableWaf'?");
  });

  test.for([
    ['an unknown node', 'web03', {}, "no node 'web03'"],
    ['a node that is a path', '../web01', {}, 'names a folder'],
    [
      'a tag that is a path',
      'a',
      { '../dsc-console.yaml': 'formatVersion: 1\nscopes: [E]\nnodes: {a: {E: ..}}' },
      'names a folder',
    ],
    [
      'a misspelt scope type',
      'a',
      { '../dsc-console.yaml': 'formatVersion: 1\nscopes: [Ring]\nnodes: {a: {ring: x}}' },
      "mean 'Ring'",
    ],
    ['a later format', 'a', { '../dsc-console.yaml': 'formatVersion: 2\nrings: []' }, 'version 2 of its format'],
    [
      'a flag that has slipped out',
      'web01',
      { 'Default/parameters.yaml': 'parameters: {}\nenableWaf: true' },
      'outside',
    ],
    ['a broken document, for its own fault,', 'web01', { 'web.dsc.yaml': 'resources: [' }, 'Not valid YAML'],
    ['two files for one layer', 'web01', { 'Default/parameters.json': '{}' }, 'has both'],
  ] as const)('%s is refused', async ([, node, files, message], { folder }) => {
    await workspace(folder, files);
    const { exitCode, stderr } = await get(folder, '--node', node);
    expect(stderr).toContain(message);
    expect(exitCode).toBe(4);
  });

  test('a link cannot lead a layer out of the workspace', async ({ folder }) => {
    await workspace(folder, { 'dsc-console.yaml': 'formatVersion: 1\nnodes: {web01: {}}' });
    await folder.write('elsewhere/web01/parameters.yaml', 'enableWaf: true');
    await symlink(folder.path('elsewhere'), folder.path('site/Node'));
    expect((await get(folder, '--node', 'web01')).stderr).toContain('leads outside the workspace');
  });
});

describe('scope check', () => {
  const problemsOf = async (folder: Folder) => {
    const { stdout, exitCode } = await scope(folder, 'check');
    const { diagnostics } = JSON.parse(stdout) as { diagnostics: { code: string; line?: number; message: string }[] };
    return { exitCode, diagnostics, codes: diagnostics.map(({ code }) => code) };
  };

  test('sound layers pass', async ({ folder }) => {
    await workspace(folder);
    expect(await problemsOf(folder)).toMatchObject({ exitCode: 0, diagnostics: [] });
  });

  test('every layer is checked, even one that no node has', async ({ folder }) => {
    await workspace(folder, {
      'Canary/late/parameters.yaml': 'ports: 80\nenableWfa: true\ntoken: hunter2-marker',
      'Node/web01/parameters.yaml': 'a: [',
    });
    const { exitCode, codes, diagnostics } = await problemsOf(folder);
    expect(exitCode).toBe(5);
    expect(codes).toEqual(['invalid-parameter', 'unknown-parameter', 'plain-secret', 'syntax', 'unused-layer']);
    expect(diagnostics[1]).toMatchObject({ line: 2, file: folder.path('site/Canary/late/parameters.yaml') });
    expect((await scope(folder, 'check', '-o', 'text')).stdout).not.toContain('hunter2');
  });

  test('the schema holds each layer to its types, and each node to what is required', async ({ folder }) => {
    const schema = 'properties: {limits: {required: [cpu, swap], properties: {cpu: {maximum: 4}}}}';
    await workspace(folder, {
      'parameter-schema.yaml': schema,
      'Node/web01/parameters.yaml': 'limits:\n  swap: 1\n  cpu: 9',
    });
    expect((await problemsOf(folder)).diagnostics).toMatchObject([{ code: 'constraint', line: 3 }]);
    await folder.write('site/Node/web01/parameters.yaml', 'limits: {swap: 1}');
    expect((await problemsOf(folder)).diagnostics).toMatchObject([
      { message: "For the node 'web02': The property 'limits.swap' is required." },
    ]);
  });

  test('the implied schema can be saved as the schema of the folder', async ({ folder }) => {
    await workspace(folder);
    const { stdout } = await scope(folder, 'schema');
    expect(JSON.parse(stdout)).toMatchObject({
      properties: {
        enableWaf: { type: 'boolean', default: false, description: 'Filters requests.' },
        ports: { maxItems: 3 },
      },
      additionalProperties: false,
    });
    await folder.write('site/parameter-schema.yaml', stdout);
    expect((await problemsOf(folder)).codes).toEqual([]);
  });
});
