import { expect, test } from 'vitest';
import { DOCUMENT_SCHEMA_URI } from '../../document/schema-uri';
import { applyEdits } from '../../text/edit/text-edits';
import { EMPTY_MAP } from '../../value/value';
import { analyze } from '../analysis/analyze';
import { computeEdits } from './edit';

const inputOf = (text, file = 'web.dsc.yaml') => ({ source: { file, text }, types: [] });
const at = (index) => ['resources', index];
const documentOf = (...instances) =>
  `$schema: ${DOCUMENT_SCHEMA_URI}\nresources:\n${instances.map((each) => `  - ${each.replaceAll('\n', '\n    ')}\n`).join('')}`;
const instance = (name, more = '') => `name: ${name}\ntype: T/Thing${more && `\n${more}`}`;
const errorsIn = async (text) =>
  (await analyze(inputOf(text))).diagnostics.filter(({ severity }) => severity === 'error');

async function edited(text, action, file = undefined) {
  const result = await computeEdits(inputOf(text, file), action);
  return 'refusal' in result ? result : applyEdits(text, result.edits);
}

test.each([
  ["Microsoft's form by default", '', `[resourceId('T/Thing', 'It''s')]`],
  ['bare names where the text has those', 'dependsOn: [C]', "- It's"],
  ['ids where the text has those', "dependsOn: ['T/Thing:C']", '- T/Thing:It'],
])('a dependency is written in %s', async (_, existing, expected) => {
  const text = documentOf(instance("It's", existing), instance('B', 'properties: {}'), instance('C'));
  const result = await edited(text, { kind: 'addDependency', at: at(1), on: at(0) });
  expect(result).toContain(expected);
  expect(result).toMatch(/dependsOn:\n.*\n +properties: \{\}/);
  expect(await errorsIn(result)).toEqual([]);
});

test('a dependency on a loop names each iteration, and one on a computed name repeats the expression', async () => {
  const loop = instance(`"[concat('L', string(copyIndex()))]"`, 'copy: {name: l, count: 2}');
  const text = documentOf(loop, instance(`"[toUpper('b')]"`), instance('C'));
  expect(await edited(text, { kind: 'addDependency', at: at(2), on: at(0) })).toMatch(/'L0'.*\n.*'L1'/);
  expect(await edited(text, { kind: 'addDependency', at: at(2), on: at(1) })).toContain("'T/Thing', toUpper('b'))");
});

test('a dependency that would close a cycle is refused with the cycle, also through an implied one', async () => {
  const reads = `properties:\n  x: "[reference(resourceId('T/Thing', 'B'))]"`;
  const text = documentOf(instance('A'), instance('B', 'dependsOn: [A]'), instance('C', reads));
  expect(await edited(text, { kind: 'addDependency', at: at(0), on: at(2) })).toEqual({
    refusal: "That would close a cycle: 'A' → 'B' → 'C' → 'A'.",
    cycle: ['resources[0]', 'resources[1]', 'resources[2]'],
  });
  expect((await edited(text, { kind: 'removeDependency', at: at(2), on: at(1) })).refusal).toContain('an expression');
});

test('deleting an instance removes the entries that name it, also from a list that is shared by an anchor', async () => {
  const text = documentOf(
    instance('A'),
    instance('B'),
    instance('C', 'dependsOn: &both [A, B]'),
    instance('D', 'dependsOn: *both'),
    instance('E', `dependsOn:\n  - A\n  - "[resourceId('T/Thing', 'A')]"`),
  );
  expect(await edited(text, { kind: 'remove', at: at(0) })).toBe(
    documentOf(instance('B'), instance('C', 'dependsOn: &both [B]'), instance('D', 'dependsOn:\n  - B'), instance('E')),
  );
});

test('a duplicate keeps the comments and quotes of its original', async () => {
  const body = 'properties:\n  mode: "0644" # as shipped';
  expect(await edited(documentOf(instance('A', body)), { kind: 'duplicate', at: at(0) })).toBe(
    documentOf(instance('A', body), instance('A copy', body)),
  );
});

test('an instance becomes a loop and a plain one again without breaking what depends on it', async () => {
  const loop = await edited(documentOf(instance('A'), instance('B', 'dependsOn: [A]')), {
    kind: 'startLoop',
    at: at(0),
  });
  expect(loop).toContain('copyIndex()');
  expect(await errorsIn(loop)).toEqual([]);
  const plain = await edited(loop, { kind: 'endLoop', at: at(0) });
  expect(plain).not.toContain('copy');
  expect(await errorsIn(plain)).toEqual([]);
});

test.each(['new.yaml', 'new.json'])('an empty %s becomes a valid document with a group', async (file) => {
  const adding = (type, at) => ({ kind: 'add', at, instance: { known: { entry: { type } }, properties: EMPTY_MAP } });
  const group = await edited('', adding('Microsoft.DSC/Group', []), file);
  const text = await edited(group, adding('T/Thing', [...at(0), 'properties']), file);
  const { outline, format } = await analyze(inputOf(text, file));
  expect([format, outline.nodes[0].children[0].name]).toEqual([file.slice(4), 'Thing']);
  expect(await errorsIn(text)).toEqual([]);
});

test("an instance is added to Bicep's map of instances, and depends on another by its key", async () => {
  const resources = { first: { type: 'T/Thing@1.0.0' } };
  const text = JSON.stringify({ $schema: DOCUMENT_SCHEMA_URI, languageVersion: '2.0', resources });
  const instance = { known: { entry: { type: 'T/Thing' } }, properties: EMPTY_MAP };
  const result = await edited(text, { kind: 'add', at: [], instance, on: at('first') });
  expect(JSON.parse(result).resources.thing.dependsOn).toEqual(['first']);
});

test('an action is not carried out on another instance than the one that the user saw', async () => {
  const input = inputOf(documentOf(instance('B')));
  expect(await computeEdits(input, { kind: 'remove', at: at(0) }, { seen: ['A', 'T/Thing'] })).toHaveProperty(
    'refusal',
  );
});
