import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document, visit } from 'yaml';
import { openValue } from '#testing/values';
import { formatJson } from '../../value/json';
import { isList, isMap, valueAt, without } from '../../value/value';
import { yamlNodeOf } from '../format-yaml';
import { parseStrictly } from '../parse';
import { insertAt, moveItem, removeAt, renameKey, setAt, withValueAt } from './edit';
import { applyEdits } from './text-edits';

const AWKWARD = ['', ' x', 'x ', 'a: b', 'a #b', '- a', '[a]', '{', 'a,b', '*a', '&a', 'yes', '0640', '~', '---', "'"];
const LINES = ['a\nb', 'a\nb\n', 'a\n\n', 'a\n\n b\n', ' a\nb', '# a\n#b\n', 'a\r\nb', 'a\n \n', '\n', 'é\t😀'];
const keys = fc.constantFrom('a', 'b', 'c', 'd', 'long key', '1', 'a: b', '#');
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 7n, 1.5, 4, 'word', ...AWKWARD, ...LINES),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.array(fc.tuple(keys, tie('value')), { maxLength: 4 }).map((entries) => new Map(entries)),
  ),
}));
const roots = fc.array(fc.tuple(keys, values), { minLength: 1, maxLength: 4 }).map((entries) => new Map(entries));

/** Writes the value with a random mix of styles, comments and gaps, and with aliases to the anchors among them. */
function asYaml(value, roll) {
  const document = new Document(yamlNodeOf(value));
  const anchored = [];
  visit(document, (key, node, ancestors) => {
    if (!('items' in node || 'type' in node || 'value' in node) || 'key' in node || key === null) return;
    const inFlow = ancestors.some((each) => each.flow);
    if (key !== 'value' && !inFlow && roll(4) === 0) node.commentBefore = ' above';
    if (key !== 'value' && !inFlow && roll(5) === 0) node.spaceBefore = true;
    if (key === 'key') return;
    if (node.items && roll(3) === 0) node.flow = true;
    if (!node.items && roll(4) === 0) node.comment = ' beside';
    if (node.value === null && !inFlow && roll(2) === 0) node.source = '';
    if (roll(12) === 0) anchored.push((node.anchor = `n${anchored.length}`));
  });
  const text = document.toString({ indent: 2 + 2 * roll(2), indentSeq: roll(2) === 0, lineWidth: roll(2) * 30 });
  const aliases = anchored.length > 0 ? `aliases: [${anchored.map((name) => `*${name}`).join(', ')}]\n` : '';
  return text + aliases + (roll(6) === 0 ? '---\n' : '');
}

function asJson(value, roll) {
  const lines = formatJson(value, ['', '  ', '\t'][roll(3)]).split('\n');
  return `${lines.map((line) => line + ['', '', ' // beside', ' /* beside */', '\n// above'][roll(5)]).join('\n')}\n`;
}

const pathsIn = (value, path = []) => [
  path,
  ...(isMap(value) || isList(value)
    ? [...value.entries()].flatMap(([step, item]) => pathsIn(item, [...path, step]))
    : []),
];

/** Some edit at the path, the data that it should give, and the collection whose lines it may touch. */
function editAt(text, root, path, fresh, roll) {
  const [old, up, step] = [valueAt(root, path), path.slice(0, -1), path.at(-1)];
  const parent = valueAt(root, up);
  const choice = roll(4);
  if (choice === 0 && isList(old)) {
    const index = roll(old.length + 1);
    return [insertAt(text, path, index, fresh), withValueAt(root, path, old.toSpliced(index, 0, fresh)), path];
  }
  if (choice === 0 && isMap(old)) {
    return [setAt(text, [...path, 'new', 'key'], fresh), withValueAt(root, [...path, 'new', 'key'], fresh), path];
  }
  if (choice === 1) {
    const rest = isMap(parent) ? without(parent, step) : parent.toSpliced(step, 1);
    return [removeAt(text, path), withValueAt(root, up, rest), up];
  }
  if (choice === 2 && isList(parent)) {
    const to = roll(parent.length);
    return [moveItem(text, up, step, to), withValueAt(root, up, parent.toSpliced(step, 1).toSpliced(to, 0, old)), up];
  }
  if (choice === 2) {
    const renamed = new Map([...parent].map(([key, item]) => [key === step ? 'x, y' : key, item]));
    return [renameKey(text, path, 'x, y'), withValueAt(root, up, renamed), path];
  }
  return [setAt(text, path, fresh), withValueAt(root, path, fresh), path];
}

/** The lines that hold data and lie wholly before or after the value at the path, and its key. */
function linesAround(parsed, path) {
  const { text } = parsed.source;
  const before = text.slice(0, parsed.rangeOf(path, 'key').start).replace(/[^\n]*$/, '');
  const after = text.slice(parsed.rangeOf(path).end - 1).replace(/^[^\n]*/, '');
  const hasData = (line) => /^\s*[^\s#/-]/.test(line) && !line.startsWith('aliases:');
  return [before, after].map((part) => part.split(/\r?\n/).filter(hasData));
}

test.each([
  ['YAML', asYaml],
  ['JSON', asJson],
])('any edit of %s gives the intended data, and leaves the other lines byte for byte', (_format, write) => {
  const dice = fc.infiniteStream(fc.noBias(fc.nat(9999)));
  const property = fc.property(roots, fc.oneof(values, openValue), dice, (data, fresh, rolls) => {
    const roll = (sides) => rolls.next().value % sides;
    const written = write(data, roll);
    const saved = roll(4) === 0 ? written.replace(/(?<=\S)\n$/, '') : written;
    const lineEnd = saved.includes('\n') && roll(2) === 0 ? '\r\n' : '\n';
    const text = saved.replaceAll('\n', lineEnd);
    const parsed = parseStrictly({ file: 'before', text });
    const paths = pathsIn(without(parsed.value, 'aliases')).slice(1);
    const [edits, expected, scope] = editAt(text, parsed.value, paths[roll(paths.length)], fresh, roll);
    const edited = applyEdits(text, edits);
    const story = `${JSON.stringify(text)} became ${JSON.stringify(edited)}`;

    expect(() => parseStrictly({ file: 'after', text: edited }), story).not.toThrow();
    const { value } = parseStrictly({ file: 'after', text: edited });
    expect(without(value, 'aliases'), story).toEqual(without(expected, 'aliases'));
    expect(edited.replaceAll(lineEnd, ''), story).not.toMatch(/[\r\n]/);
    const [before, after] = linesAround(parsed, scope);
    const kept = edited.split(lineEnd);
    expect(kept, story).toEqual(expect.arrayContaining([...before, ...after]));
  });
  fc.assert(property, { seed: 20261220, numRuns: 600 });
});
