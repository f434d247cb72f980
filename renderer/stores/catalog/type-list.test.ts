import { expect, test } from 'vitest';
import { listTypes, rowsOf } from './type-list';

const known = (type, more = {}) => ({
  entry: {
    type,
    version: '1.0.0',
    kind: 'resource',
    implementation: 'executable',
    capabilities: [],
    tags: [],
    ...more,
  },
});
const types = listTypes([
  known('Web/Site', { version: '1.9.0' }),
  known('Web/Site', { version: '1.10.0', tags: ['nginx'], capabilities: ['export'] }),
  known('Old/Thing', { implementation: 'adapted', requireAdapter: 'bridge/legacy' }),
  known('Bridge/Legacy', { kind: 'adapter' }),
]);
const shown = (filters, open = []) =>
  rowsOf(types, { search: '', ...filters }, new Set(open)).map(
    ({ node, depth }) => `${depth} ${node.versions[0].entry.type}`,
  );

test('a type is listed once, by its highest version', () => {
  expect(types.at(-1).versions.map(({ entry }) => entry.version)).toEqual(['1.10.0', '1.9.0']);
});

test('adapted types stand under their adapter, and a search finds them even when it is closed', () => {
  expect(shown({})).toEqual(['0 Bridge/Legacy', '0 Web/Site']);
  expect(shown({}, [types[0].key])).toEqual(['0 Bridge/Legacy', '1 Old/Thing', '0 Web/Site']);
  expect(shown({ search: 'thing' })).toEqual(['0 Old/Thing']);
});

test('tags, capabilities, kinds and sources narrow the list', () => {
  expect(shown({ search: 'NGINX' })).toEqual(['0 Web/Site']);
  expect(shown({ capability: 'export' })).toEqual(['0 Web/Site']);
  expect(shown({ kind: 'adapter' })).toEqual(['0 Bridge/Legacy']);
  expect(shown({ source: 'Adapted' })).toEqual(['0 Old/Thing']);
});
