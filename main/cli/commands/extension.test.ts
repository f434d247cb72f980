import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, printing, shell, writeJson } from '#testing/manifests';
import { documentText, echo } from '#testing/run';
import { test } from '#testing/test';

/** Installs the extensions as Lab/E0, Lab/E1 and so on, last first. */
const install = (folder, ...operations) =>
  writeJson(folder, 'all.dsc.manifests.json', {
    extensions: operations.map((keys, i) => manifest(`Lab/E${i}`, keys)).reverse(),
  });

const config = (folder, operation, keys = { resources: [echo('a', 'one')] }, globals = []) =>
  cli(folder, [...globals, 'config', operation, '-f', '-'], { stdin: documentText(keys) });

describe('resolve', () => {
  test('resolvers run in order of type, and a run gets what the last one printed', async ({ folder }) => {
    await install(folder, { resolve: shell('sed s/one/two/') }, { resolve: shell('sed s/two/three/') });
    expect(JSON.parse((await config(folder, 'resolve')).stdout).resources[0].properties.output).toBe('three');
    expect(JSON.parse((await config(folder, 'get')).stdout).results[0].result.actualState.output).toBe('three');
  });

  test('a document need be valid only after it is resolved', async ({ folder }) => {
    await install(folder, { resolve: shell('sed s/things/resources/') });
    expect(JSON.parse((await config(folder, 'validate', { things: [echo('a')] })).stdout).valid).toBe(true);
  });

  test('a fault is placed in the file, unless a resolver changed the document', async ({ folder }) => {
    await install(folder, { resolve: shell('cat') }, { resolve: shell('sed s/one/two/') });
    expect((await config(folder, 'get', { resources: [], odd: 1 })).stderr).toContain('<stdin>:3:1');
    expect((await config(folder, 'get', { resources: [], one: 1 })).stderr).toContain('after Lab/E1>:4:3');
  });

  test('secrets show neither in the resolved document nor in what a resolver says', async ({ folder }) => {
    await install(folder, { resolve: shell('tee /dev/stderr') });
    const schema = { command: printing({ properties: { pin: { 'x-sensitive': true } } }) };
    await writeJson(folder, 'a.dsc.resource.json', manifest('Lab/A', { schema }));
    const keys = {
      parameters: { word: { type: 'secureString', defaultValue: 'walnut' } },
      resources: [echo('a', { secureString: 'medlar' }), { name: 'b', type: 'Lab/A', properties: { pin: 'quince' } }],
    };
    const { stdout, stderr } = await config(folder, 'resolve', keys, ['-l', 'trace']);
    expect(stdout.match(/<secureValue>/g)).toHaveLength(3);
    expect(stdout + stderr).not.toMatch(/walnut|medlar|quince/);
  });

  test.for([
    ['kill -9 $$', 'was ended by the signal SIGKILL'],
    ['sleep 600', 'timed out'],
    ['echo garbage', 'is not JSON'],
    ['echo []', 'is an array'],
    ['true', 'is empty'],
  ])("a resolver that runs '%s' is named, and nothing runs", async ([script, cause], { folder }) => {
    await install(folder, { resolve: shell(script) });
    const limit = cause === 'timed out' ? ['--timeout', '0.2'] : [];
    const { exitCode, stdout, stderr } = await config(folder, 'set', undefined, limit);
    expect({ exitCode, stdout }).toEqual({ exitCode: 2, stdout: '' });
    expect(stderr).toMatch(new RegExp(`Lab/E0: .*${cause}`));
  });
});

describe('cache', () => {
  const logging = Object.fromEntries(['init', 'refresh', 'clear'].map((step) => [step, shell(`echo ${step} >>log`)]));

  test('init runs before the resolvers of each run, and a failure of it is a warning', async ({ folder }) => {
    await install(
      folder,
      { cache: { init: shell('exit 3') }, resolve: shell('echo resolve >>log; cat') },
      { cache: logging },
    );
    expect(await config(folder, 'get')).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('Lab/E0') });
    expect(await folder.read('log')).toBe('init\nresolve\n');
  });

  test('each step runs for every extension, and one that fails is named', async ({ folder }) => {
    await install(folder, { cache: { refresh: shell('exit 3') } }, { cache: logging });
    const results = [];
    for (const step of Object.keys(logging)) results.push(await cli(folder, ['cache', step]));
    expect(results).toMatchObject([
      { exitCode: 0 },
      { exitCode: 2, stderr: expect.stringContaining('Lab/E0') },
      { exitCode: 0 },
    ]);
    expect(await folder.read('log')).toBe('init\nrefresh\nclear\n');
  });
});

describe('customCommand', () => {
  test('arguments, streams and the exit code pass through', async ({ folder }) => {
    await folder.write('tools/run.sh', 'printf "<%s>" "$@" "$(cat)" "$PWD"; echo grumble >&2; exit 42');
    const customCommand = { executable: 'sh', args: ['run.sh', 'own'] };
    await writeJson(folder, 'tools/a.dsc.extension.json', manifest('Lab/Greet', { customCommand }));
    const args = ['-l', 'error', 'greet', '--help', '-l', '-o=x', '--', 'a b', ''];
    expect(await cli(folder, args, { stdin: 'in', env: { DSC_RESOURCE_PATH: folder.path('tools') } })).toEqual({
      exitCode: 42,
      stdout: `<own><--help><-l><-o=x><--><a b><><in><${folder.root}>`,
      stderr: 'grumble\n',
    });
  });

  test('it is in the help, the completions and the hints', async ({ folder }) => {
    await install(folder, { description: 'Says hello.', customCommand: { name: 'greet', ...shell('true') } });
    expect((await cli(folder, ['--help'])).stdout).toMatch(/greet +Says hello\./);
    expect((await cli(folder, ['complete'], { stdin: 'gr\n' })).stdout).toBe('greet\tSays hello.\n');
    expect((await cli(folder, ['gret'])).stderr).toContain('Did you mean greet?');
  });

  test('a built-in command keeps its name, and does not search for extensions', async ({ folder }) => {
    await install(folder, { customCommand: { name: 'function', ...shell('touch ran') } });
    const { stdout, stderr } = await cli(folder, ['-l', 'debug', 'function', 'list', 'concat']);
    expect([stdout.includes('concat'), stderr, existsSync(folder.path('ran'))]).toEqual([true, '', false]);
    expect((await cli(folder, ['--help'])).stderr).toContain("Lab/E0 cannot add the command 'function'");
  });

  test.for([
    [shell('kill -9 $$'), [], 'SIGKILL'],
    [shell('sleep 600; true'), ['--timeout', '0.2'], 'timed out'],
    [{ executable: 'absent' }, [], 'was not found'],
  ])('one that crashes, hangs or is missing is named', async ([customCommand, globals, cause], { folder }) => {
    await install(folder, { customCommand });
    const { exitCode, stderr } = await cli(folder, [...globals, 'e0']);
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(new RegExp(`Lab/E0: .*${cause}`))]);
  });
});
