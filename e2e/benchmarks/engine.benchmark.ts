import { manifest, printing, shell, writeJson } from '#testing/manifests';
import { expect, test } from '../support/test';
import { SCHEMA, times, writeExternalResource, writeMatchingFiles } from './support/documents';
import { duration, record, recordRatio } from './support/figures';
import { DSC_CONSOLE, measureInterleaved, run, runConfig } from './support/programs';

const GET_ONE = ['get', '--file', 'one.yaml'];

test('the start of the command line', async ({ folder }) => {
  await folder.write('one.yaml', writeMatchingFiles(folder, 1));
  await folder.write('empty.cjs', '');
  const get = () => runConfig(folder, GET_ONE);
  expect(get().results).toMatchObject([{ actualState: { content: 'setting = 0\n' } }]);

  const medians = measureInterleaved(41, get, () => run(folder, [process.execPath, 'empty.cjs']));
  recordRatio('One-instance config get / empty Node', medians, { atMost: 3.5 });
});

test('a resource that answers at once', async ({ folder }) => {
  const count = 200;
  const env = await writeExternalResource(folder, { executable: 'cat' }, count);
  await folder.write(
    'loop.mjs',
    `import { spawn } from 'node:child_process';
    import { once } from 'node:events';
    for (let id = 0; id < ${count}; id++) {
      const child = spawn('cat');
      child.stdin.end(JSON.stringify({ id }));
      child.stdout.resume();
      await once(child, 'close');
    }`,
  );
  const get = () => runConfig(folder, ['get', '--file', 'outside.yaml', '--parallel', '1'], env);
  expect(get().results).toEqual(times(count, (id) => ({ actualState: { id } })));

  const medians = measureInterleaved(7, get, () => run(folder, [process.execPath, 'loop.mjs']));
  recordRatio('200 outside instances / a bare loop of spawns', medians);
});

test('a resource that takes 100 ms', async ({ folder }) => {
  const env = await writeExternalResource(folder, shell('sleep 0.1; exec cat'), 80);
  const testWith = (...flags: string[]) => runConfig(folder, ['test', '--file', 'outside.yaml', ...flags], env);
  const oneAtATime = testWith('--parallel', '1');
  expect(oneAtATime.results).toMatchObject(times(80, () => ({ inDesiredState: true })));

  const medians = [oneAtATime.milliseconds, ...measureInterleaved(3, testWith)];
  recordRatio('80 slow instances: one at a time / by default', medians, { atLeast: 6 });
});

test('10,000 files', async ({ folder }) => {
  const counts = [10_000, 1000];
  for (const count of counts) await folder.write(`${count}.yaml`, writeMatchingFiles(folder, count));
  const tests = counts.map((count) => () => runConfig(folder, ['test', '--file', `${count}.yaml`]));
  recordRatio('Test of 10,000 files / of 1,000', measureInterleaved(3, ...tests), { atMost: 12 });

  const { stdout, stderr } = run(folder, ['time', '--format=%M', ...DSC_CONSOLE, 'config', 'test', '-f', '10000.yaml']);
  expect(stdout.match(/"inDesiredState":true/g)).toHaveLength(10_000);
  record('Test of 10,000 files: peak memory', { value: (Number(stderr) * 1024) / 1e6, unit: 'MB', atMost: 400 });
});

test('500 manifests', async ({ folder }) => {
  await folder.write('one.yaml', writeMatchingFiles(folder, 1));
  const operation = { ...printing({}), input: 'stdin' };
  const keys = { description: 'One of many.', get: operation, set: operation, test: operation, schema: SCHEMA };
  for (let index = 0; index < 500; index++) {
    await writeJson(folder, `many/${index}.dsc.resource.json`, manifest(`Bench/Type${index}`, keys));
  }
  const [many, none] = ['many', 'files'].map((name) => ({ DSC_RESOURCE_PATH: folder.path(name) }));
  expect(run(folder, [...DSC_CONSOLE, 'resource', 'list'], many).stdout.match(/^.*Bench\/Type/gm)).toHaveLength(500);

  const medians = measureInterleaved(11, ...[many, none].map((env) => () => runConfig(folder, GET_ONE, env)));
  const from = medians.map(duration).join(' − ');
  record('Discovery of 500 manifests adds', { value: medians[0] - medians[1], unit: 'ms', from });
});
