import { writeFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { toPlain } from '#shared/value/plain';
import { runIn } from '#testing/run';
import { test } from '#testing/test';
import { builtIns } from './built-ins';

test.for(builtIns)('$type has an example, and describes every property', (builtIn) => {
  const { properties, additionalProperties } = toPlain(builtIn.schema());
  expect(builtIn.examples()).not.toEqual([]);
  expect(additionalProperties).toBe(false);
  expect(Object.keys(properties).filter((name) => !properties[name].description)).toEqual([]);
});

test('a document that has drifted is all green once applied, until a file is edited by hand', async ({ folder }) => {
  const instances = [
    ['Directory', { path: 'site', mode: '0750' }],
    ['File', { path: 'site/motd', content: 'Hello.\n', mode: '0640' }],
    ['Link', { path: 'site/latest', target: 'motd' }],
    ['Line', { path: 'site/hosts', line: 'one' }],
    ['Line', { path: 'site/hosts', line: 'two' }],
    ['Setting', { path: 'site/app.json', key: 'a', value: 1 }],
    ['Setting', { path: 'site/app.json', key: 'b', value: 2 }],
    ['Command', { executable: 'touch', arguments: ['ready'], creates: 'ready' }],
  ];
  const resources = instances.map(([type, properties], i) => ({
    name: `${type} ${i}`,
    type: `DscConsole/${type}`,
    properties,
  }));
  const differences = async () => {
    const { printed } = await runIn(folder, 'test', { resources });
    return printed.results.flatMap(({ name, result }) => result.differingProperties.map((each) => `${name}: ${each}`));
  };

  expect(await differences()).toContain('File 1: _exist');
  expect((await runIn(folder, 'set', { resources }, { parallel: 8 })).failure).toBeUndefined();
  expect(await differences()).toEqual([]);
  await writeFile(folder.path('site/motd'), 'Edited.\n');
  expect(await differences()).toEqual(['File 1: content']);
});
