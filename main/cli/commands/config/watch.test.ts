import { rmSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { shell } from '#testing/processes';
import { documentText, file } from '#testing/run';
import { test } from '#testing/test';

const SITE = documentText({ resources: [file('motd', 'wanted'), file('other', '')] });

/** Does one of `between` after each check, and stops the watch after the check that follows the last. */
async function watch(folder, args, between) {
  const stop = new AbortController();
  const checks = [];
  const stdout = new Writable({
    write(line, _encoding, done) {
      (between[checks.push(JSON.parse(line)) - 1] ?? (() => stop.abort()))();
      done();
    },
  });
  await folder.write('motd', 'wanted');
  await folder.write('other', '');
  const all = ['config', 'watch', '-f', 'site.yaml', '--interval', '0.01s', ...args];
  const { exitCode } = await cli(folder, all, { stdout, signal: stop.signal });
  return { checks, exitCode, statuses: checks.map(({ status }) => status) };
}

test('a watch reports drift, changes nothing, and outlives a document that is broken or gone', async ({ folder }) => {
  const write = (name, text) => () => writeFileSync(folder.path(name), text);
  await folder.write('site.yaml', SITE);
  const { checks, statuses, exitCode } = await watch(
    folder,
    [],
    [
      write('motd', 'edited'),
      write('site.yaml', '[1'),
      () => rmSync(folder.path('site.yaml')),
      write('site.yaml', SITE),
    ],
  );
  expect(statuses).toEqual(['compliant', 'drifted', 'failed', 'failed', 'drifted']);
  expect(checks[1]).toMatchObject({ total: 2, drifted: ['motd'] });
  expect(await folder.read('motd')).toBe('edited');
  expect(exitCode).toBe(6);
});

test('a remediating watch puts drift right, with what reacts to it, and journals only that', async ({ folder }) => {
  const reload = shell('reload', 'echo >> reloads', {
    condition: "[stateChanged(resourceId('DscConsole/File', 'motd'))]",
  });
  await folder.write('site.yaml', documentText({ resources: [file('motd', 'wanted'), reload] }));
  const edit = () => writeFileSync(folder.path('motd'), 'edited');
  const { checks, statuses } = await watch(folder, ['--remediate'], [edit, () => undefined]);
  expect(statuses).toEqual(['compliant', 'remediated', 'compliant']);
  expect(checks[1]).toMatchObject({ drifted: [], remediated: ['motd'] });
  expect([await folder.read('motd'), await folder.read('reloads')]).toEqual(['wanted', '\n']);
  expect((await cli(folder, ['history', 'list'])).stdout.trim().split('\n')).toHaveLength(1);
});

test('drift that a set does not cure is not called remediated', async ({ folder }) => {
  await folder.write('site.yaml', documentText({ resources: [shell('never done', 'true')] }));
  expect((await watch(folder, ['--remediate'], [])).checks).toMatchObject([{ status: 'drifted', remediated: [] }]);
});

test.for([
  [['-f', 'site.yaml', '--interval', '15'], 'such as 30s'],
  [['-f', 'site.yaml', '--interval', '0s'], 'more than 0'],
  [['-f', 'site.yaml', '--interval', '30d'], 'at most 24d'],
  [['-f', '-'], 'cannot come from stdin'],
  [['-f', 'missing.yaml'], 'missing.yaml'],
])('a watch with %j is refused at once', async ([args, message], { folder }) => {
  const { exitCode, stderr } = await cli(folder, ['config', 'watch', ...args]);
  expect(exitCode).not.toBe(0);
  expect(stderr).toContain(message);
});

test('--once makes one check, and fails only if that check does', async ({ folder }) => {
  const once = () => cli(folder, ['config', 'watch', '-f', 'site.yaml', '--once']);
  await folder.write('site.yaml', SITE);
  const { exitCode, stdout } = await once();
  expect({ exitCode, status: JSON.parse(stdout).status }).toEqual({ exitCode: 0, status: 'drifted' });
  await folder.write('site.yaml', documentText({ resources: [{ name: 'lost', type: 'No/Such' }] }));
  expect((await once()).exitCode).toBe(2);
});
