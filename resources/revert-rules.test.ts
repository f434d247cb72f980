import { expect, test } from 'vitest';
import { toMap } from '#shared/value/plain';
import { builtInNamed } from './built-ins';

test('an old version of a package is not sought in the source of the new one', () => {
  const properties = toMap({ name: 'tool', version: '1.0.0', source: 'tool-2.0.0.tgz' });
  const undo = { properties, desired: properties, before: toMap({}), restored: ['version'], wasRemoved: false };
  expect(builtInNamed('DscConsole/NpmPackage').revert(undo)).toEqual({
    unrestorable: expect.stringContaining("'source'"),
  });
});

test('a removal that may have taken both entries of a host name says so', () => {
  const lossOf = (desired) =>
    builtInNamed('dscConsole/host').revert({
      properties: toMap({}),
      desired: toMap(desired),
      restored: [],
      wasRemoved: true,
    }).unrestorable;
  expect([lossOf({}), lossOf({ family: 'IPv6' })]).toEqual([expect.stringContaining('only the first'), undefined]);
});
