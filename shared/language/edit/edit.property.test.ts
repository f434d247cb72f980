import { diffLines } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openValue, SEEDED } from '#testing/values';
import { applyEdits } from '../../text/edit/text-edits';
import { parseStrictly } from '../../text/parse';
import { formatJson } from '../../value/json';
import { toValue } from '../../value/plain';
import { EMPTY_MAP, equals, mapLeaves } from '../../value/value';
import { computeEdits } from './edit';

// Each action is also applied to plain data, by a model in this file that shares no code with the edits.

const YAML = `# The web tier
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
metadata:
  owner: &owner 'ops'   # who to call
  backup: *owner
parameters:
  port: {type: int, defaultValue: 80}   # the public one
resources:
  # Comes first
  - name: Alpha
    type: T/Thing   # of Alpha
    properties:
      one: "double"
      keep: *owner
      text: |
        two lines
        # and no comment

  - type: "T/Thing"
    name: 'Beta'
    dependsOn: ["[resourceId('T/Thing', 'Alpha')]"]   # of Beta
    properties: {keep: 0x10, two: [1, 2]}

  - name: Group
    type: Microsoft.DSC/Group
    properties:
      $schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
      resources:
      - name: Inner
        type: T/Thing
        properties:
          keep:   'spaced'   # of Inner
# The end
`;
const read = (text) => parseStrictly({ file: '', text }).value;
const JSON_TEXT = `// The web tier\n${formatJson(read(YAML), '\t')}\n`;
const TEXTS = [YAML, JSON_TEXT].flatMap((text) => [text, text.replaceAll('\n', '\r\n')]);

const entryFor = (instance) => `[resourceId('${instance.get('type')}', '${instance.get('name')}')]`;
const entriesOf = (instance) => instance.get('dependsOn') ?? [];
const setOrDrop = (map, key, value) => (value === undefined ? map.delete(key) : map.set(key, value));
const setEntries = (instance, entries) => setOrDrop(instance, 'dependsOn', entries.length ? entries : undefined);
const waitsFor = (list, a, b) =>
  a === b || list.some((next) => entriesOf(a).includes(entryFor(next)) && waitsFor(list, next, b));

function instancesIn(document, at = []) {
  const list = document.get('resources');
  return list.flatMap((instance, index) => {
    const path = [...at, 'resources', index];
    const isGroup = instance.get('type') !== 'T/Thing';
    const own = { instance, list, index, path, holder: at, isGroup };
    return [own, ...(isGroup ? instancesIn(instance.get('properties'), [...path, 'properties']) : [])];
  });
}

/** Each one updates the model, and returns the action and the instances whose lines it may touch. */
const MOVES = {
  property({ instance, path, isGroup }, { key, value }) {
    if (isGroup) return undefined;
    setOrDrop(instance.get('properties'), key, value);
    return { action: { kind: 'set', at: path, path: ['properties', key], value }, touched: [path] };
  },
  condition({ instance, path }, { flag }) {
    const value = flag ? '[true()]' : undefined;
    setOrDrop(instance, 'condition', value);
    return { action: { kind: 'set', at: path, path: ['condition'], value }, touched: [path] };
  },
  entry(_, { key, value, flag, other }, data) {
    const section = ['parameters', 'variables', 'outputs'][other % 3];
    const entry = section === 'variables' ? value : flag ? toValue({ type: 'string' }) : undefined;
    const entries = data.get(section) ?? new Map();
    setOrDrop(entries, key, entry);
    setOrDrop(data, section, entries.size ? entries : undefined);
    return { action: { kind: 'set', at: [], path: [section, key], value: entry }, touched: [[section]] };
  },
  add({ list, holder }, { name }) {
    list.push(toValue({ name, type: 'T/Thing', properties: {} }));
    const instance = { known: { entry: { type: 'T/Thing' } }, name, properties: EMPTY_MAP };
    return { action: { kind: 'add', at: holder, instance }, touched: [] };
  },
  duplicate({ instance, list, index, path }) {
    const name = `${instance.get('name')} copy`;
    if (list.some((other) => other.get('name') === name)) return undefined;
    list.splice(index + 1, 0, structuredClone(instance).set('name', name));
    return { action: { kind: 'duplicate', at: path }, touched: [] };
  },
  move({ instance, list, index, path }, { flag }) {
    const by = flag ? 1 : -1;
    if (!list[index + by]) return undefined;
    [list[index], list[index + by]] = [list[index + by], instance];
    return { action: { kind: 'move', at: path, by }, touched: [] };
  },
  remove({ instance, list, index, path, holder }) {
    const touched = [path, ...dependentsOf(instance, list, holder), ...(list.length === 1 ? [path.slice(0, -1)] : [])];
    for (const other of list)
      setEntries(
        other,
        entriesOf(other).filter((entry) => entry !== entryFor(instance)),
      );
    list.splice(index, 1);
    return { action: { kind: 'remove', at: path }, touched };
  },
  rename({ instance, list, path, holder }, { name }) {
    const [old, touched] = [entryFor(instance), [path, ...dependentsOf(instance, list, holder)]];
    instance.set('name', name);
    for (const other of list)
      setEntries(
        other,
        entriesOf(other).map((entry) => (entry === old ? entryFor(instance) : entry)),
      );
    return { action: { kind: 'rename', at: path, name }, touched };
  },
  dependency({ instance, list, path, holder }, { other }) {
    const target = list[other % list.length];
    const [entry, on] = [entryFor(target), [...holder, 'resources', other % list.length]];
    const kind = entriesOf(instance).includes(entry) ? 'removeDependency' : 'addDependency';
    const action = { kind, at: path, on };
    if (waitsFor(list, target, instance)) return { action, isRefused: true };
    const others = entriesOf(instance).filter((each) => each !== entry);
    setEntries(instance, kind === 'addDependency' ? [...others, entry] : others);
    return { action, touched: [path] };
  },
};

const dependentsOf = (instance, list, holder) =>
  list.flatMap((other, index) =>
    entriesOf(other).includes(entryFor(instance)) ? [[...holder, 'resources', index]] : [],
  );

const move = fc.record({
  kind: fc.constantFrom(...Object.keys(MOVES), 'dependency', 'property'),
  pick: fc.nat(),
  other: fc.nat(),
  flag: fc.boolean(),
  key: fc.constantFrom('one', 'two', 'text', 'a: b'),
  // Text that starts with a bracket would be an invalid expression, which rightly blocks a rename.
  value: fc.option(
    openValue.map((value) => mapLeaves(value, (leaf) => (typeof leaf === 'string' ? leaf.replaceAll('[', '(') : leaf))),
    { nil: undefined },
  ),
});

/** A JSON comma may move to a neighbouring line. */
const linesOf = (text) => text.split(/(?<=\n)/).map((line) => line.replace(/,(?=\r?\n)/, ''));

/** The lines outside the values at the paths. Blank lines count as part of what they separate. */
function otherLines(text, paths) {
  const parsed = parseStrictly({ file: '', text });
  const ranges = paths
    .filter((path) => path.length > 1 || parsed.value.has(path[0]))
    .map((path) => {
      const { start, end } = parsed.rangeOf(path);
      const from = typeof path.at(-1) === 'string' ? parsed.rangeOf(path, 'key').start : start;
      return [from, text.slice(0, end).trimEnd().length].map((offset) => text.slice(0, offset).split('\n').length - 1);
    });
  return linesOf(text).filter((line, at) => line.trim() && !ranges.some(([first, last]) => first <= at && at <= last));
}

async function check(start, moves) {
  let text = start;
  const data = structuredClone(read(start));
  for (const [step, chosen] of moves.entries()) {
    const all = instancesIn(data);
    const given = { ...chosen, name: `Name ${step}`, value: structuredClone(chosen.value) };
    const intent = all.length > 0 && MOVES[chosen.kind](all[chosen.pick % all.length], given, data);
    if (!intent) continue;
    const result = await computeEdits({ source: { file: '', text }, types: [] }, intent.action);
    expect(result.refusal !== undefined, result.refusal).toBe(intent.isRefused ?? false);
    if (intent.isRefused) continue;
    const after = applyEdits(text, result.edits);
    expect(equals(read(after), data), `${text}\n---\n${after}`).toBe(true);

    const [kept, now] = [otherLines(text, intent.touched), linesOf(after).filter((line) => line.trim())];
    if (chosen.kind === 'move') expect(now.toSorted()).toEqual(kept.toSorted());
    else
      expect(
        diffLines(kept.join(''), now.join('')).filter(({ removed }) => removed),
        after,
      ).toEqual([]);
    if (start.includes('\r\n')) expect(after).not.toMatch(/(?<!\r)\n/);
    text = after;
  }
}

test('any sequence of form and graph edits gives the intended data, and leaves all other lines byte for byte', async () => {
  const sequences = fc.array(move, { minLength: 4, maxLength: 10 });
  await fc.assert(fc.asyncProperty(fc.constantFrom(...TEXTS), sequences, check), { ...SEEDED, numRuns: 100 });
}, 120_000);
