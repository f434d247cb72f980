import fc from 'fast-check';
import { expect, test } from 'vitest';
import { documentText, echo } from '#testing/run';
import { parseText } from '../text/parse';
import { toPlain } from '../value/plain';
import { bindDocument } from './bind';
import { buildInstanceGraph } from './instance-graph';
import { readDocument } from './read';

const read = (document) =>
  readDocument({
    parsed: parseText({ file: 'site.yaml', text: typeof document === 'string' ? document : documentText(document) }),
    path: [],
  });

test('a misspelt key is located and corrected, and the rest of its instance is still read', () => {
  const { document, diagnostics } = read({ resources: [echo('a', 1, { dependOn: ['b'] }), echo('b')] });
  expect(diagnostics).toMatchObject([
    { code: 'unknown-key', hint: "Did you mean 'dependsOn'?", place: { line: 7, column: 5 } },
  ]);
  expect(document.instances.map(({ name }) => name)).toEqual(['a', 'b']);
});

test('a null for an optional key is the same as leaving it out', () => {
  const { document, diagnostics } = read({
    variables: null,
    parameters: { port: { type: 'INTEGER', defaultValue: null } },
    resources: [echo('a', 1, { condition: null, dependsOn: null })],
  });
  expect(diagnostics).toEqual([]);
  expect(document.parameters.get('port')).toEqual({ type: 'int' });
});

test('what Bicep writes is read as a plain document', () => {
  const { document, diagnostics } = read({
    languageVersion: '2.0',
    imports: { dsc: {} },
    resources: { shell: { import: 'dsc', type: 'Acme/Shell@1.2.3', properties: {} } },
  });
  expect(diagnostics).toEqual([]);
  expect(document.instances).toMatchObject([{ name: 'shell', type: 'Acme/Shell', requireVersion: '=1.2.3' }]);
});

test("WinGet's numbered objects are arrays, but only in a WinGet file", () => {
  const resources = [echo('a', { 10: 'c', 2: 'b', 0: 'a', treatAsArray: true })];
  const outputIn = (keys) => toPlain(read({ ...keys, resources }).document.instances[0].properties).output;
  expect(outputIn({ metadata: { winget: { processor: 'dscv3' } } })).toEqual(['a', 'b', 'c']);
  expect(outputIn({})).toHaveProperty('treatAsArray');
});

test('a WinGet 0.2 file is named for what it is', () => {
  expect(read('properties:\n  configurationVersion: 0.2.0\n  resources: []\n').diagnostics).toMatchObject([
    { code: 'legacy-winget' },
  ]);
});

test('the two spellings of the security context must agree', () => {
  const withBoth = (old) =>
    read({
      directives: { securityContext: 'elevated' },
      metadata: { 'Microsoft.DSC': { securityContext: old } },
      resources: [],
    });
  expect(withBoth('Elevated').diagnostics).toMatchObject([{ severity: 'warning' }]);
  expect(withBoth('restricted').diagnostics).toMatchObject([{ severity: 'error' }]);
});

const WORDS = [
  'resources',
  'name',
  'type',
  'properties',
  'copy',
  'count',
  'dependsOn',
  'parameters',
  'variables',
  'defaultValue',
  'outputs',
  'functions',
  'members',
  'directives',
  'languageVersion',
  '__proto__',
];
const TEXTS = [
  'A/B',
  'int',
  'a',
  "[variables('name')]",
  "[parameters('type')]",
  '[copyIndex()]',
  '[',
  "[reference('A/B:a')]",
];
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(null, true, 2, 1.5, ...TEXTS),
    fc.array(tie('tree'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...WORDS), tie('tree'), { maxKeys: 5 }),
  ),
}));

test('reading, binding and ordering any data gives diagnostics and never throws', async () => {
  const property = fc.asyncProperty(tree, fc.array(tree, { maxLength: 3 }), async (keys, resources) => {
    const reading = read(JSON.stringify({ resources, ...keys }));
    const binding = await bindDocument(reading.document, new Map());
    const graph = await buildInstanceGraph(reading.document, binding.scope);
    expect(graph.order).toHaveLength(graph.instances.length);
    for (const { place } of [...reading.diagnostics, ...binding.diagnostics, ...graph.diagnostics])
      expect(place?.line).toBe(1);
  });
  await fc.assert(property, { seed: 13, numRuns: 400 });
});
