import { describe, expect } from 'vitest';
import { toMap, toPlain, toValue } from '#shared/value/plain';
import { openScripted, prints, scripted } from '#testing/scripted-resource';
import { test } from '#testing/test';
import { exportedInstances } from './exported';
import { openResource } from './open';

const plain = (result: unknown) => toPlain(toValue(result));
const input = toMap({ n: 2 });
const inDocument = { input, instance: {} };
const absent = toMap({ _exist: false });
const get = scripted('get', prints({ n: 1 }));
const set = scripted('set', prints({ n: 2 }), { return: 'state' });
const whatIfArg = [{ whatIfArg: '--pretend' }];
const strict = { embedded: { properties: { n: { type: 'integer' } }, additionalProperties: false } };

describe('checks', () => {
  test('input that does not fit the schema starts nothing, and says where the fault is', async ({ folder }) => {
    const { resource, context, calls } = await openScripted(folder, { get, schema: strict });
    await expect(resource.get({ input: toMap({ n: 'two' }) }, context)).rejects.toMatchObject({
      message: "Test/Thing: 'n' must be an integer, not a string.",
      problems: [{ path: ['n'] }],
    });
    expect(await calls()).toEqual([]);
  });

  test.for([
    [prints({ extra: 1 }), "the state that get printed is not valid. There is no property 'extra'."],
    ['echo fine', 'the output of get is not JSON. Expected a value at character 1.'],
    ['true', 'the output of get is empty, where JSON was expected.'],
  ] as const)('a get that runs %s fails by name', async ([script, cause], { folder }) => {
    const { resource, context } = await openScripted(folder, { get: scripted('get', script), schema: strict });
    await expect(resource.get({}, context)).rejects.toMatchObject({ kind: 'failed', message: `Test/Thing: ${cause}` });
  });

  test('a schema command runs once in a run, however many instances wait for it', async ({ folder }) => {
    const schema = { command: scripted('schema', prints({ $ref: 'https://example.invalid/x.json' })) };
    const { resource, catalog, context, calls, logged } = await openScripted(folder, { get, schema });
    await Promise.all([1, 2].map(() => openResource(resource.entry, catalog).get({ input }, context)));
    expect(await calls()).toEqual(['schema', 'get', 'get']);
    expect(logged.filter((line) => line.startsWith('warn'))).toEqual([expect.stringContaining('x.json')]);
  });

  test('validate takes the place of the schema, and its reason is passed on', async ({ folder }) => {
    const refusal = prints({ valid: false, reason: 'n is too big' });
    const validate = scripted(
      'validate',
      `if grep -q 9 validate.in; then ${refusal}; else ${prints({ valid: true })}; fi`,
    );
    const { resource, context, calls } = await openScripted(folder, { get, validate, schema: strict });
    await resource.get({ input: toMap({ other: 1 }) }, context);
    await expect(resource.get({ input: toMap({ n: 9 }) }, context)).rejects.toThrow('n is too big');
    expect(await calls()).toEqual(['validate', 'get', 'validate', 'validate']);
  });

  test("an instance's metadata is sent where it fits, and is never a difference", async ({ folder }) => {
    const request = { input: toMap({ n: 1 }), instance: { metadata: toMap({ owner: 'ops', 'Microsoft.DSC': {} }) } };
    const open = await openScripted(folder, { get });
    expect(await open.resource.test(request, open.context)).toMatchObject({
      inDesiredState: true,
      differingProperties: [],
    });
    expect(await open.sentTo('get')).toEqual({ n: 1, _metadata: { owner: 'ops' } });

    const closed = await openScripted(folder, { get, schema: strict });
    await closed.resource.test(request, closed.context);
    expect(await closed.sentTo('get')).toEqual({ n: 1 });
  });
});

describe('test', () => {
  test.for([
    [undefined, ['get'], false, ['n']],
    [scripted('test', 'echo ignored'), ['test', 'get'], false, ['n']],
    [scripted('test', prints({ n: 1, _inDesiredState: true }), { return: 'state' }), ['test'], true, ['n']],
    [scripted('test', prints({ n: 2 }, ['cache']), { return: 'stateAndDiff' }), ['test'], false, ['cache']],
  ] as const)('the verdict follows the manifest (%#)', async ([own, called, inDesiredState, names], { folder }) => {
    const { resource, context, calls } = await openScripted(folder, { get, test: own });
    expect(await resource.test({ input }, context)).toMatchObject({ inDesiredState, differingProperties: names });
    expect(await calls()).toEqual(called);
  });

  test("an importer's instance results are the result", async ({ folder }) => {
    const results = [{ name: 'a', type: 'A/B', result: { inDesiredState: true } }];
    const keys = {
      kind: 'importer',
      get: scripted('get', prints(results)),
      test: scripted('test', prints(results)),
      set,
    };
    const { resource, context } = await openScripted(folder, keys);
    expect(plain(await resource.get({}, context))).toEqual({ results });
    expect(plain(await resource.test({ input }, context))).toEqual({ results });
    expect(await resource.set(inDocument, context)).toMatchObject({ beforeState: input, changedProperties: null });
  });
});

describe('set', () => {
  test('a document leaves alone what is already right, while a direct set always runs', async ({ folder }) => {
    const { resource, context, calls } = await openScripted(folder, {
      get: scripted('get', prints({ n: 2, m: 0 })),
      set,
    });
    expect(plain(await resource.set(inDocument, context))).toEqual({
      beforeState: { n: 2 },
      afterState: { n: 2, m: 0 },
      changedProperties: null,
    });
    expect(await resource.set({ input }, context)).toMatchObject({ changedProperties: [] });
    expect(await calls()).toEqual(['get', 'get', 'set']);
  });

  test('a set that prints nothing is followed by a get', async ({ folder }) => {
    await folder.write('state', '{"n": 1}');
    const keys = {
      get: scripted('get', 'cat state'),
      set: scripted('set', 'cp set.in state', { implementsPretest: true }),
    };
    const { resource, context, calls } = await openScripted(folder, keys);
    expect(plain(await resource.set(inDocument, context))).toMatchObject({
      afterState: { n: 2 },
      changedProperties: ['n'],
    });
    expect(await calls()).toEqual(['get', 'set', 'get']);
  });

  test('removal goes through delete, and a document fails where there is no way to remove', async ({ folder }) => {
    const unable = await openScripted(folder, { get, set });
    await expect(unable.resource.set({ input: absent, instance: {} }, unable.context)).rejects.toThrow('cannot remove');

    await folder.write('state', '{"n": 1}');
    const keys = { get: scripted('get', 'cat state'), set, delete: scripted('delete', 'cp delete.in state') };
    const { resource, context, calls } = await openScripted(folder, keys);
    expect(await resource.set({ input: absent }, context)).toMatchObject({ changedProperties: ['n', '_exist'] });
    expect(await calls()).toEqual(['get', 'delete', 'get']);
  });
});

describe('a preview', () => {
  test('never starts a set or a delete that cannot pretend', async ({ folder }) => {
    const { resource, context, calls } = await openScripted(folder, { get, set, delete: scripted('delete', 'true') });
    expect(plain(await resource.set({ input, whatIf: true }, context))).toMatchObject({
      beforeState: { n: 1 },
      afterState: { n: 2 },
      changedProperties: ['n'],
    });
    expect(await resource.set({ input: absent, whatIf: true }, context)).toMatchObject({
      changedProperties: ['_exist'],
    });
    expect(await resource.delete({ input, whatIf: true }, context)).toBeUndefined();
    expect(new Set(await calls())).toEqual(new Set(['get']));
  });

  test('asks a resource that can pretend, even when the pretest passes', async ({ folder }) => {
    const { resource, context, calls } = await openScripted(folder, {
      get: scripted('get', prints({ n: 2 })),
      set: scripted('set', prints({ n: 2 }, ['disk']), { args: whatIfArg, whatIfReturns: 'stateAndDiff' }),
      delete: scripted('delete', prints({ _metadata: { whatIf: '3 files' } }), { args: whatIfArg }),
    });
    expect(await resource.set({ ...inDocument, whatIf: true }, context)).toMatchObject({ changedProperties: ['disk'] });
    expect(await resource.set({ input: absent, whatIf: true }, context)).toMatchObject({ whatIf: '3 files' });
    expect(await calls()).toEqual(['get', 'get', 'set --pretend', 'get', 'delete --pretend', 'get']);
  });
});

describe('export', () => {
  test('the engine filters for a resource that cannot, and sends it nothing', async ({ folder }) => {
    const keys = { export: scripted('export', prints({ n: 1 }, { n: 2 }), { supportsFiltering: false }) };
    const { resource, context, sentTo } = await openScripted(folder, keys);
    expect(plain(await resource.export({ input }, context))).toEqual([{ n: 2 }]);
    expect(await sentTo('export')).toBeNull();
    await expect(resource.export({ input: ['n'] }, context)).rejects.toThrow('must be an object, not a string');
  });

  test('states become named instances that are safe to run', async ({ folder }) => {
    const named = { _name: 'door', _securityContext: 'elevated', _metadata: { room: 'hall', 'Microsoft.DSC.x': 1 } };
    const keys = { export: scripted('export', prints(named, { list: ['[main]', '[open'] })) };
    const { resource, context, logged } = await openScripted(folder, keys);
    const common = { type: 'Test/Thing', executionInformation: { duration: 'PT0.25S' } };
    const metadata = { 'Microsoft.DSC': { securityContext: 'elevated' }, room: 'hall' };
    expect(plain(exportedInstances(resource.entry, await resource.export({}, context), 0.25, context))).toEqual([
      { ...common, name: 'door', properties: {}, metadata },
      { ...common, name: 'Thing-1', properties: { list: ['[[main]', '[open'] } },
    ]);
    expect(logged).toContainEqual(expect.stringMatching(/^warn: .*Microsoft\.DSC\.x/));
  });
});
