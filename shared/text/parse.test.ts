import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openValue, SEEDED, trickyText } from '#testing/values';
import { LIMITS } from '../limits';
import { summarize } from '../problem/diagnostic';
import { formatJson } from '../value/json';
import { formatYaml } from './format-yaml';
import { parseStrictly, parseText } from './parse';

const parse = (text, more = {}) => parseText({ file: 'f', text, ...more });
const problems = (text) => parse(text).diagnostics.map(summarize).join('\n');

describe('reading', () => {
  test.each([
    ['[yes, off, 2026-03-01, 0640, .inf]', '["yes","off","2026-03-01","0640",".inf"]'],
    ['[0o640, 0x1F, 0, 4.0, 9223372036854775807, ~, true]', '[416,31,0,4.0,9223372036854775807,null,true]'],
    ['b: 1\n2: x\n1.0: y\nb: 3', '{"b":3,"2":"x","1.0":"y"}'],
    ['a: &list [1]\nb: *list', '{"a":[1],"b":[1]}'],
    ['a: |\r\n  one\r\n  two\r\n', '{"a":"one\\ntwo\\n"}'],
    ['a: 1\rb: 2\r', '{"a":1,"b":2}'],
    ['"a": 1', '{"a":1}'],
    ['---\na: |\n  b\n---', '{"a":"b\\n"}'],
    ['a: 1\r\n...\r\n--- # end\r\n\r\n  # note\r\n---\r\n', '{"a":1}'],
    ['// note\n{"a": [9007199254740993,], /* note */ }', '{"a":[9007199254740993]}'],
  ])('%j is %s', (text, json) => {
    expect(formatJson(parseStrictly({ file: 'f', text }).value)).toBe(json);
  });

  test.each(['', ' \n', '# nothing\n'])('%j is empty', (text) => {
    expect(() => parseStrictly({ file: 'f', text })).toThrow('f is empty.');
  });
});

describe('errors', () => {
  test.each([
    ['a:\n\tb: 1', 'f:2:1: Not valid YAML: YAML does not allow a tab'],
    ['a: 1\n---\nb: 2', 'f:2:1: Not valid YAML: The text holds more than one YAML document.'],
    ['a: 1\n---\n--- b', 'Not valid YAML: The text holds more than one YAML document.'],
    ['a: |\n  b\n\t\n  c', 'f:3:1: Not valid YAML: YAML does not allow a tab'],
    ['a:\n\u00a0\u00a0b: 1', 'f:2:1: Not valid YAML: This line is indented with no-break spaces.'],
    ['```yaml\na: 1\n```', 'f:1:1: Not valid YAML: This line is a Markdown code fence.'],
    ['a:\u00a01\nb: 2', 'f:1:1: Not valid YAML: A no-break space follows the colon.'],
    ['a: b: c', "f:1:4: Not valid YAML: A value that holds ': ' needs quotes"],
    ['a: *.txt', 'f:1:4: Not valid YAML: No anchor of this name comes earlier.'],
    ['a: &self [*self]', 'f:1:11: Not valid YAML: No anchor of this name comes earlier.'],
    ['a: {{ name }}', 'f:1:5: Not valid YAML: A key must be text.'],
    ['{\n"a": 1\n"b": 2}', 'f:3:1: Not valid JSON: Comma expected.'],
    ['{"a": 1 // one\n"b": 2}', 'f:2:1: Not valid JSON: Comma expected.'],
  ])('%j is refused with its place and cause', (text, summary) => {
    expect(problems(text)).toContain(summary);
  });

  test.each(['[', '{"a":', '- ', '? '])('endless nesting of %j hits the limit', (opener) => {
    expect(problems(opener.repeat(5000))).toContain(`limit of ${LIMITS.valueDepth} levels`);
  });

  test.each([300, 50_000])('JSON that nests %i levels is refused where it passes the limit', (levels) => {
    expect(problems(`{"a":\n${'['.repeat(levels)}`)).toContain(`f:2:${LIMITS.valueDepth}: Not valid JSON: Values`);
  });

  test('many aliases of one long text hit the limit', () => {
    expect(problems(`[&a ${'x'.repeat(100_000)}${', *a'.repeat(1000)}]`)).toContain('Aliases expand');
  });

  test('aliases that multiply hit the limit', () => {
    const levels = Array.from({ length: 40 }, (_, i) => `- &a${i + 1} [*a${i}, *a${i}]`);
    expect(problems(['- &a0 x', ...levels].join('\n'))).toContain(`limit of ${LIMITS.aliasExpansion} values`);
  });

  test.each(['p: "\\hunter2"', 'p: |hunter2', 'p: !hunter2!x y', 'p: "a" hunter2', 'p: *hunter2', '%hunter2\np: 1'])(
    'an error in the confidential text %j does not quote it',
    (text) => {
      const { diagnostics } = parse(text, { confidential: true });
      expect(diagnostics).not.toEqual([]);
      expect(JSON.stringify(diagnostics)).not.toContain('hunter');
    },
  );

  test.each(['*hunter2', '"hunter2" x'])('an error in the secure default %j does not quote it', (value) => {
    const { diagnostics } = parse(`type: secureString\ndefaultValue: ${value}`);
    expect(diagnostics[0]?.place?.line).toBe(2);
    expect(JSON.stringify(diagnostics)).not.toContain('hunter');
  });

  test('no text, however damaged, makes the reader throw or point outside it', () => {
    const damaged = fc
      .tuple(openValue, fc.constantFrom(formatYaml, formatJson), fc.nat(60), fc.nat(4), trickyText)
      .map(([value, format, at, cut, junk]) => format(value).slice(0, at) + junk + format(value).slice(at + cut));
    fc.assert(
      fc.property(fc.oneof(trickyText, damaged), (text) => {
        const parsed = parse(text);
        const places = [...parsed.diagnostics.map(({ place }) => place), parsed.placeOf([0, 'a'], 'key')];
        for (const { range } of places) {
          expect(0 <= range.start && range.start <= range.end && range.end <= text.length).toBe(true);
        }
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});

describe('places', () => {
  const writtenAt = (text, path, part?) => {
    const { start, end } = parse(text).rangeOf(path, part);
    return text.slice(start, end);
  };

  test.each(['a:\n  - 1\n  - "b": [5]\n', '{"a": [1, {"b": [5]}]}', 'x: &x {"b": [5]}\na: [1, *x]'])(
    'a path leads to its text in %j',
    (text) => {
      expect(writtenAt(text, ['a', 1, 'b', 0])).toBe('5');
      expect(writtenAt(text, ['a', 1, 'b'], 'key')).toBe('"b"');
      expect(writtenAt(text, ['a', 1, 'b', 'missing'])).toBe('[5]');
    },
  );

  test.each([
    'a: call name',
    "a: 'it''s name'",
    'a: "\\t\\u00e9 \\"name"',
    'a: "\\U0001F600 😀 name"',
    'a: call\n  name',
    'a: |\n  call\n    name\n',
    'a: |\n\n  call\n  name\n',
    'a: >-\r\n  call\r\n  name\r\n',
    '{"a": "\\n\\\\ name"}',
  ])('a range inside a string leads to its text in %j', (text) => {
    const start = parse(text).value.get('a').indexOf('name');
    expect(writtenAt(text, ['a'], { start, end: start + 4 })).toBe('name');
  });

  test.each(['\n', '\r\n', '\r'])('lines are counted with the line end %j', (end) => {
    expect(parse(['a: 1', 'b:', '  c: 2', ''].join(end)).placeOf(['b', 'c'])).toMatchObject({
      line: 3,
      column: 6,
      excerpt: '  c: 2',
    });
  });
});
