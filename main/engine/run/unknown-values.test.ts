import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { shell } from '#testing/processes';
import { documentText, echo, file, runIn } from '#testing/run';
import { test } from '#testing/test';

const MOTD = "resourceId('DscConsole/File', 'motd')";
const outcomeOf = ({ view }, name) => [...view.instances.values()].find((it) => it.name === name).outcome;

test('a preview says that a command will run, even where the what-if reports no change', async ({ folder }) => {
  const always = {
    name: 'always',
    type: 'Microsoft.DSC.Transitional/RunCommandOnSet',
    properties: { executable: 'true' },
  };
  const guarded = shell('done already', 'true');
  Object.assign(guarded.properties, { creates: '.' });
  const preview = await runIn(folder, 'preview', { resources: [always, shell('unguarded', 'true'), guarded] });
  expect(preview.states).toEqual({ always: 'willChange', unguarded: 'willChange', 'done already': 'matches' });
  expect(['always', 'unguarded'].map((name) => outcomeOf(preview, name).runsCommand)).toEqual([true, true]);
  expect(preview.printed.results[0].result.changedProperties).toBeNull();
});

test('a value that rests on an earlier change is known after apply, and one that stays is known now', async ({
  folder,
}) => {
  await folder.write('motd', 'old');
  const resources = [
    file('motd', 'new'),
    echo('content', `[reference(${MOTD}).content]`),
    echo('path', `[reference(${MOTD}).path]`),
    echo('in turn', "[reference(resourceId('Microsoft.DSC.Debug/Echo', 'content')).output]"),
  ];
  const preview = await runIn(folder, 'preview', { resources });
  expect(preview.states).toMatchObject({ content: 'willChange', path: 'matches', 'in turn': 'willChange' });
  expect(outcomeOf(preview, 'content').knownAfterApply).toEqual({ condition: false, properties: ['output'] });

  await runIn(folder, 'set', { resources });
  expect(new Set(Object.values((await runIn(folder, 'preview', { resources })).states))).toEqual(new Set(['matches']));
});

test('a value that does not exist until the apply fails no preview, and the apply then has it', async ({ folder }) => {
  const code = "[string(reference(resourceId('DscConsole/Command', 'build')).exitCode)]";
  const text = documentText({ resources: [shell('build', 'true'), file('status', code)] });
  const plan = await cli(folder, ['config', 'set', '-i', text, '--what-if', '-o', 'diff']);
  expect(plan.exitCode).toBe(0);
  expect(plan.stdout).toMatch(/will run\n.*arguments: +\["-c","true"\]\n +\(runs a command/s);
  expect(plan.stdout).toMatch(/status \(DscConsole\/File\) may be changed\n.*content: \(known after apply\)/s);
  await runIn(folder, 'set', text);
  expect(await folder.read('status')).toBe('0');
});

test('an instance whose condition rests on an earlier change is not passed over as skipped', async ({ folder }) => {
  const resources = [file('motd', 'new'), shell('reboot', 'true', { condition: "[restartRequired('system')]" })];
  const preview = await runIn(folder, 'preview', { resources });
  expect(outcomeOf(preview, 'reboot')).toMatchObject({
    state: 'willChange',
    runsCommand: true,
    knownAfterApply: { condition: true },
  });
  expect(preview.printed.results.map(({ name }) => name)).toEqual(['motd']);
});

test('a mistake beside an unknown value still fails the preview', async ({ folder }) => {
  const withUnknown = (name, properties) => ({
    ...file(name, ''),
    properties: { path: name, content: `[reference(${MOTD}).content]`, ...properties },
  });
  const resources = [file('motd', 'new'), withUnknown('a', { mdoe: '0600' }), withUnknown('b', { mode: '[nope()]' })];
  expect((await runIn(folder, 'preview', { resources })).states).toMatchObject({ a: 'failed', b: 'failed' });
});
