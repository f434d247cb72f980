import { expect } from 'vitest';
import { toMap, toPlain, toValue } from '#shared/value/plain';
import { Secret } from '#shared/value/secret';
import type { Folder } from '#testing/folder';
import { openScripted, prints, scripted, SCRIPTED_TYPE } from '#testing/scripted-resource';
import { test } from '#testing/test';

const LAMP = 'Far/Lamp';
const input = toMap({ power: 'on' });
const plain = (result: unknown) => toPlain(toValue(result));
const listed = (properties: object) => ({ result: [{ name: LAMP, type: LAMP, properties }] });
const marker = { 'Microsoft.DSC': { context: 'configuration' } };

async function openLamp(folder: Folder, inputKind: string, operations: object, own = {}) {
  const lamp = { $schema: 'x', type: LAMP, kind: 'resource', version: '2.0.0', requireAdapter: SCRIPTED_TYPE };
  const keys = { capabilities: ['get', 'set'], content: {}, schema: { properties: { power: { type: 'string' } } } };
  await folder.write('lamp.dsc.adaptedresource.json', JSON.stringify({ ...lamp, ...keys, ...own }));
  return openScripted(folder, { adapter: { inputKind }, ...operations }, LAMP);
}

test("a single adapter gets the instance's properties, held to the adapted type's schema", async ({ folder }) => {
  const get = scripted('get', prints({ power: 0 }), {
    args: [{ resourceTypeArg: '-t' }, { resourceVersionArg: '-v' }],
  });
  const { resource, context, calls, sentTo } = await openLamp(folder, 'single', { get });
  expect(plain(await resource.get({ input }, context))).toEqual({ actualState: { power: 0 } });
  await expect(resource.get({ input: toMap({ power: 1 }) }, context)).rejects.toThrow(
    "Far/Lamp: 'power' must be a string",
  );
  expect([await calls(), await sentTo('get')]).toEqual([['get -t Far/Lamp -v 2.0.0'], { power: 'on' }]);
});

test('calls into one adapter never overlap', async ({ folder }) => {
  const get = scripted('get', 'mkdir busy || exit 1; sleep 0.05; rmdir busy; echo {}');
  const { resource, context } = await openLamp(folder, 'single', { get });
  await expect(Promise.all([1, 2, 3].map(() => resource.get({}, context)))).resolves.toHaveLength(3);
});

test("an adapted type's claim to preview a delete does not make its adapter delete", async ({ folder }) => {
  const operations = { get: scripted('get', 'echo {}'), delete: scripted('delete', 'true') };
  const { resource, context, calls } = await openLamp(folder, 'single', operations, {
    capabilities: ['delete', 'deleteWhatIf'],
  });
  await resource.set({ input: toMap({ _exist: false }), whatIf: true }, context);
  expect(await calls()).toEqual(['get', 'get']);
});

test('a full adapter gets a list of one, and its answers are unwrapped', async ({ folder }) => {
  const { resource, context, calls, sentTo } = await openLamp(folder, 'full', {
    get: scripted('get', prints(listed({ power: 'off', hum: true }))),
    test: scripted('test', prints({ ...listed({ power: 'off' }), _inDesiredState: false }), { return: 'state' }),
    set: scripted('set', prints(listed({ power: 'on' })), { return: 'state' }),
    export: scripted('export', prints({ result: [{ power: 'on' }, { power: 'off' }] })),
  });
  expect(plain(await resource.set({ input }, context))).toMatchObject({
    beforeState: { power: 'off' },
    afterState: { power: 'on' },
    changedProperties: ['power', 'hum'],
  });
  expect(await sentTo('set')).toEqual({ resources: listed({ power: 'on' }).result, metadata: marker });
  expect(plain(await resource.export({}, context))).toEqual([{ power: 'on' }, { power: 'off' }]);
  await resource.delete({ input, whatIf: true }, context);
  await resource.delete({ input }, context);
  expect(await calls()).toEqual(['test', 'get', 'set', 'export', 'test', 'test', 'get', 'set']);
});

test('a sequence adapter gets no metadata, and an answer of another shape is refused', async ({ folder }) => {
  const { resource, context, sentTo } = await openLamp(folder, 'sequence', {
    get: scripted('get', prints({ result: [] })),
  });
  await expect(resource.get({}, context)).rejects.toThrow('result[0].properties');
  expect(await sentTo('get')).toEqual({ resources: [{ name: LAMP, type: LAMP }] });
});

test('only a document may name an adapter, whose nested secrets stay hidden', async ({ folder }) => {
  const { resource, context, sentTo } = await openScripted(folder, {
    adapter: { inputKind: 'full' },
    get: scripted('get', prints(listed({ pin: 'old-pin' }))),
    set: scripted('set', prints(listed({ pin: 'new-pin' })), { return: 'state' }),
  });
  const instances = toMap({ resources: listed({ pin: new Secret('new-pin') }).result });
  await expect(resource.get({ input: instances }, context)).rejects.toThrow('is an adapter');
  const result = await resource.set({ input: instances, instance: { metadata: toMap({ owner: 'ops' }) } }, context);
  expect(plain(result)).toMatchObject({
    beforeState: { resources: listed({ pin: '<secureValue>' }).result },
    afterState: listed({ pin: '<secureValue>' }),
    changedProperties: ['result'],
  });
  expect(await sentTo('set')).toMatchObject({ metadata: { owner: 'ops', ...marker } });
});
