import { suppliedFrom } from '#shared/document/parameter-source';
import { toMap } from '#shared/value/plain';
import { expect, test } from 'vitest';
import { layerRows } from './layer-rows';

test('each member of an object has its own winner, and a default loses as a whole', () => {
  const declared = new Map([
    ['limits', { defaultValue: toMap({ disk: 1 }) }],
    ['port', { defaultValue: 80n }],
  ]);
  const layers = [{ cpu: 1, memory: 1 }, { cpu: 2 }].map((limits, index) => ({
    id: `Layer/${index}`,
    parameters: suppliedFrom(toMap({ limits })),
  }));
  const rows = layerRows(declared, layers, true).map(({ path, cells }) => [
    path.join('.'),
    ...cells.map(({ precedence = '' }) => precedence),
  ]);
  expect(rows).toEqual([
    ['limits', '', '', ''],
    ['limits.disk', 'loses', '', ''],
    ['limits.cpu', '', 'loses', 'wins'],
    ['limits.memory', '', 'wins', ''],
    ['port', 'wins', '', ''],
  ]);
});
