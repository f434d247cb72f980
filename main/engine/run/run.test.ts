import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { suppliedFrom } from '#shared/document/parameter-source';
import { runEventModel } from '#shared/run/event-model';
import { formatJson, parseJson } from '#shared/value/json';
import { toMap, toValue } from '#shared/value/plain';
import { cli } from '#testing/cli';
import { documentText, echo, file, group, runIn } from '#testing/run';
import { test } from '#testing/test';

const broken = (name, keys = {}) => echo(name, '[div(1, 0)]', keys);
const idOf = (type, name) => `resourceId('${type}', '${name}')`;

test('test finds the drift, a preview leaves it, set mends it, and a second test is clean', async ({ folder }) => {
  await folder.write('old', 'stale');
  await folder.write('gone', 'x');
  const gone = { name: 'gone', type: 'DscConsole/File', properties: { path: 'gone', _exist: false } };
  const document = { resources: [file('old', 'fresh'), file('new', 'hello'), gone, echo('same')] };

  expect((await runIn(folder, 'test', document)).states).toEqual({
    old: 'differs',
    new: 'differs',
    gone: 'differs',
    same: 'matches',
  });
  expect((await runIn(folder, 'preview', document)).states).toEqual({
    old: 'willChange',
    new: 'willCreate',
    gone: 'willRemove',
    same: 'matches',
  });
  expect(await folder.read('old')).toBe('stale');
  expect((await runIn(folder, 'set', document)).states).toEqual({
    old: 'changed',
    new: 'changed',
    gone: 'changed',
    same: 'matches',
  });
  expect([await folder.read('old'), await folder.read('new'), existsSync(folder.path('gone'))]).toEqual([
    'fresh',
    'hello',
    false,
  ]);
  expect((await runIn(folder, 'test', document)).view.counts.matches).toBe(4);
});

test('a set stops at a failure, unless it is told to keep going', async ({ folder }) => {
  const document = {
    resources: [echo('first'), broken('bad'), echo('needs', 1, { dependsOn: ['bad'] }), echo('free')],
  };
  const stopped = await runIn(folder, 'set', document);
  expect(stopped.states).toEqual({ first: 'matches', bad: 'failed', needs: 'blocked', free: 'notChecked' });
  expect(stopped.printed).toMatchObject({ hadErrors: true, results: [{ name: 'first' }], messages: [{ name: 'bad' }] });
  expect(stopped.failure.diagnostics).toMatchObject([{ place: { file: 'site.yaml', line: 10 } }]);
  expect((await runIn(folder, 'set', document, { keepGoing: true })).states.free).toBe('matches');
});

test('a selection runs with what it depends on, and nothing else', async ({ folder }) => {
  const document = { resources: [echo('base'), echo('other'), echo('app', 1, { dependsOn: ['base'] })] };
  expect(Object.keys((await runIn(folder, 'set', document, { only: ['app'] })).states)).toEqual(['base', 'app']);
  expect((await runIn(folder, 'set', document, { only: ['apps'] })).failure.message).toContain("Did you mean 'app'?");
});

test('a run that cannot start still begins and ends its events, with the cause and its place', async ({ folder }) => {
  const { events, printed, failure } = await runIn(folder, 'get', 'resources: [\n');
  expect(events).toMatchObject([
    { kind: 'started' },
    { kind: 'finished', status: 'failed', problems: [{ code: 'syntax' }] },
  ]);
  expect([printed, failure.kind]).toEqual([undefined, 'input']);
});

test('a cancelled run reports what it had done, and starts nothing more', async ({ folder }) => {
  const controller = new AbortController();
  const onEvent = ({ kind }) => kind === 'instanceFinished' && controller.abort();
  const { states, view } = await runIn(
    folder,
    'set',
    { resources: [file('a', '1'), file('b', '2')] },
    { signal: controller.signal, onEvent },
  );
  expect([states, view.status, existsSync(folder.path('b'))]).toEqual([
    { a: 'changed', b: 'notChecked' },
    'cancelled',
    false,
  ]);
});

test('two instances that want different things of one file stop the run before it changes any', async ({ folder }) => {
  const { failure } = await runIn(folder, 'set', {
    resources: [file('early', 'x'), file('motd', 'a'), file('motd', 'b', { name: 'again' })],
  });
  expect(failure.message).toMatch(/'motd' and 'again' are in conflict.*'content'/);
  expect(existsSync(folder.path('early'))).toBe(false);
});

test('stateChanged() works inside a group, and in a test that asks for it', async ({ folder }) => {
  const reload = echo('reload', 1, { condition: `[stateChanged(${idOf('DscConsole/File', 'conf')})]` });
  const document = { resources: [group('g', [file('conf', 'v2'), reload])] };
  expect((await runIn(folder, 'set', document)).states).toEqual({ g: 'changed', conf: 'changed', reload: 'matches' });
  expect((await runIn(folder, 'test', document)).states.reload).toBe('failed');
  expect((await runIn(folder, 'test', document, { assumeUnchanged: true })).states.reload).toBe('skipped');
  const directives = { assumeUnchanged: true };
  expect((await runIn(folder, 'test', { ...document, directives })).states.reload).toBe('skipped');
});

test('a failed group names its innermost instance', async ({ folder }) => {
  const { printed, states } = await runIn(folder, 'get', {
    resources: [group('outer', [group('inner', [broken('leaf')])])],
  });
  expect(printed.messages).toMatchObject([{ name: 'leaf' }]);
  expect(states).toEqual({ outer: 'failed', inner: 'failed', leaf: 'failed' });
});

test('loops inside loops cannot multiply past the limit', async ({ folder }) => {
  const loop = (count) => ({ name: "[format('m{0}', copyIndex())]", copy: { name: 'loop', count } });
  const { failure } = await runIn(
    folder,
    'get',
    { resources: [group('g', [echo('e', 1, loop(60_000))], loop(60_000))] },
    { only: ['m0'] },
  );
  expect(failure.message).toContain('limit of 100000 instances');
});

const include = (name, configurationFile, more = {}) => ({
  name,
  type: 'Microsoft.DSC/Include',
  properties: { configurationFile, ...more },
});

test('files that each include the next twice are refused before anything runs', async ({ folder }) => {
  const twice = (file) => ({ resources: [include('a', file), include('b', file)] });
  for (let n = 0; n < 30; n++) await folder.write(`${n}.yaml`, documentText(twice(`${n + 1}.yaml`)));
  const { failure, states } = await runIn(folder, 'set', twice('0.yaml'));
  expect([failure.message, states]).toEqual([expect.stringContaining('limit of 100000 instances'), {}]);
  expect((await cli(folder, ['config', 'lint', '-f', '0.yaml'])).stdout).toContain('limit of 100000 instances');
});

test('a default count does not weigh on an include that is given its parameters', async ({ folder }) => {
  const resources = [echo('e', 1, { copy: { name: 'loop', count: "[parameters('n')]" } })];
  await folder.write(
    'many.yaml',
    documentText({ parameters: { n: { type: 'int', defaultValue: 200_000 } }, resources }),
  );
  const few = include('few', 'many.yaml', { parametersContent: { n: 1 } });
  expect((await runIn(folder, 'get', { resources: [few] })).failure).toBeUndefined();
});

test('a set counts the instances of nested groups once', async ({ folder }) => {
  // It takes all that is left of the limit, and then fails for its type, which spares expanding it.
  const rest = { type: 'Lab/Missing', name: 'rest', copy: { name: 'loop', count: 99_995 } };
  await folder.write('rest.yaml', documentText({ resources: [rest] }));
  const resources = [group('outer', [group('inner', [echo('e')])]), group('last', [include('rest', 'rest.yaml')])];
  expect((await runIn(folder, 'set', { resources })).failure.message).toContain('Lab/Missing');
});

test('a chain of 10,000 dependencies, written backwards, just works', async ({ folder }) => {
  const resources = Array.from({ length: 10_000 }, (_, i) =>
    echo(`n${i}`, i, { dependsOn: i < 9999 ? [`n${i + 1}`] : [] }),
  );
  const { printed } = await runIn(folder, 'get', JSON.stringify({ $schema: '', resources }));
  expect([printed.results.length, printed.results[0].name]).toEqual([10_000, 'n9999']);
});

test('an error does not quote a line that holds a secret', async ({ folder }) => {
  const text =
    '{"$schema": "", "parameters": {"p": {"type": "secureString", "defaultValue": "hunter2", "tpye": 1}}, "resources": []}';
  const { failure, events } = await runIn(folder, 'get', text);
  expect(failure.message).toContain('tpye');
  expect(formatJson(toValue([failure.diagnostics, events]))).not.toContain('hunter2');
});

test('every event can be written as JSON and read back, with its integers exact', async ({ folder }) => {
  const document = {
    parameters: { big: { type: 'int' } },
    resources: [group('g', [echo('a')]), echo('b', "[parameters('big')]"), broken('c')],
  };
  const { events } = await runIn(folder, 'test', document, {
    parameters: suppliedFrom(toMap({ big: 2n ** 62n + 1n })),
  });
  expect(events.map((event) => runEventModel.parse(parseJson(formatJson(toValue(event)))))).toEqual(events);
});

test('an export may list one type twice without names, which a get refuses', async ({ folder }) => {
  const document = { resources: [echo('', 1), echo('', 2)] };
  expect((await runIn(folder, 'export', document)).printed.resources).toHaveLength(2);
  expect((await runIn(folder, 'get', document)).failure.message).toContain('Two instances');
});

test('what an included document makes from secret parameters is a secret', async ({ folder }) => {
  const configurationContent = documentText({
    parameters: { key: { type: 'string' } },
    resources: [echo('inner', "[base64(parameters('key'))]")],
  });
  const properties = { configurationContent, parametersContent: "[parameters('all')]" };
  const { printed } = await runIn(folder, 'get', {
    parameters: { all: { type: 'secureObject', defaultValue: { key: 'hunter2' } } },
    resources: [{ type: 'Microsoft.DSC/Include', properties }],
  });
  expect(printed.results[0].result[0].result.actualState.output).toBe('<secureValue>');
});

test('serial batches that would fill the memory are refused at once', async ({ folder }) => {
  const copy = { name: 'loop', count: 90_000, mode: 'serial', batchSize: 30_000 };
  const { failure } = await runIn(folder, 'get', { resources: [echo('e', 1, { copy })] });
  expect(failure.message).toContain('limit of 2000000 dependencies');
});

test("WinGet's arrays are read inside the groups of a WinGet file too", async ({ folder }) => {
  const resources = [group('g', [echo('a', { 0: 'x', treatAsArray: true })])];
  const { printed } = await runIn(folder, 'get', { metadata: { winget: {} }, resources });
  expect(printed.results[0].result[0].result.actualState.output).toEqual(['x']);
});
