import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isList, isMap } from '../value/value';
import { IncrementalYamlReader } from './incremental-yaml';
import { readYamlSyntax } from './yaml-syntax';

const ITEMS = [
  '- name: a # note\n  list:\n  - 1\n  - { b: "c" }\n',
  '# above\n- text: |+\n    - kept\n\n',
  '-\n  folded: one\n    two\n  empty:\n  # below\n',
  '- [x, y]\n',
];
const documentWith = (margin) =>
  `top: 1\nresources: # list\n\n${ITEMS.join('')
    .repeat(6)
    .replace(/^(?=.)/gm, margin)}outputs:\n  last: 2\n`;

const pathsIn = (value, path = []) => [
  path,
  [...path, 'missing'],
  ...(isList(value) || isMap(value)
    ? [...value.entries()].flatMap(([step, item]) => pathsIn(item, [...path, step]))
    : []),
];
const allOf = ({ value, problems, spanAt }) => ({ value, problems, spans: pathsIn(value).map(spanAt) });

test('incremental parsing gives the same value and positions as a full parse', () => {
  const { read } = new IncrementalYamlReader();
  const typed = fc.constantFrom(
    '',
    'x',
    ' ',
    '\n',
    '- ',
    '\n- ',
    '"',
    '[',
    '#',
    ': ',
    '\t',
    '&a ',
    '*a',
    '|',
    '\n---\n',
    '\nresources:\n',
  );
  const texts = fc.constantFrom(documentWith(''), documentWith('  '), documentWith('  ').replaceAll('\n', '\r\n'));
  fc.assert(
    fc.property(texts, fc.nat(1000), fc.nat(3), typed, (before, at, removed, inserted) => {
      const text = before.slice(0, at) + inserted + before.slice(at + removed);
      expect(allOf(read(text))).toEqual(allOf(readYamlSyntax(text)));
    }),
    { seed: 5, numRuns: 100 },
  );
});

test('an instance that has not changed is not read again', () => {
  const { read } = new IncrementalYamlReader();
  const firstOf = (text) => read(text).value.get('resources')[0];
  expect(firstOf(documentWith('  ').replace('[x, y]', '[z]'))).toBe(firstOf(documentWith('  ')));
});
