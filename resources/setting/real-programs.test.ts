// What a Setting writes, and what passes its test, as the programs themselves read it.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect } from 'vitest';
import { Failure } from '#shared/problem/failure';
import { toValue } from '#shared/value/plain';
import { equals } from '#shared/value/value';
import { test } from '#testing/test';
import { SEEDED } from '#testing/values';
import { settingIn } from './setting';

/** The text after a set, or nothing if the set is refused. */
function converge(text, properties) {
  const desired = { ...properties, value: toValue(properties.value) };
  const setting = settingIn(text, desired, 'file');
  const found = setting.find();
  if (found && !found.notInEffect && equals(found.value, desired.value)) return text;
  try {
    return setting.change().text;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** Sets each sample, and requires that most are not refused. */
function convergeSamples(texts, values, properties, numRuns) {
  const samples = fc.sample(fc.record({ before: texts, value: values }), { ...SEEDED, numRuns });
  const done = samples
    .map((sample) => ({ ...sample, after: converge(sample.before, { ...properties, value: sample.value }) }))
    .filter(({ after }) => after !== undefined);
  expect(done.length).toBeGreaterThan(numRuns / 2);
  return done;
}

/** Reads every text in one process. It is Debian's own Python that has PyYAML. */
function readInPython(definition: string, texts: string[]) {
  const script = `import json, sys\n${definition}\nprint(json.dumps([read(t) for t in json.load(sys.stdin)], default=repr))`;
  return JSON.parse(execFileSync('/usr/bin/python3', ['-c', script], { input: JSON.stringify(texts) }).toString());
}

const joined = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const iniFile = (entries) =>
  fc
    .tuple(joined(entries, 5), fc.constantFrom('\n', '\r\n'))
    .map(([body, end]) => `[s]\n${body}`.replaceAll('\n', end));

const CONFIGPARSER = `
import configparser
def read(text):
    parser = configparser.RawConfigParser(strict=False)
    parser.read_string(text)
    return {name: dict(parser[name]) for name in parser.sections()}`;

const SHARED = [
  'k = v\n',
  'k: 1\n',
  'k:2\n',
  'k =\n  a\n\n  # c\n  b=1\n',
  'z = 1\n  k\n',
  'z =\n  k = v\n',
  'K = 3\n',
];
const FRAME = ['\n', '# k = 4\n', '[t]\n', '[s]\n', '[DEFAULT]\nk = v\n[s]\n', 'dir = C:\\a\\\n', 'y = 1\n  k = v\n'];

test.for([
  ['a file of no known dialect', undefined, [], ['v', '', 'a: b', 'a\nb', 'a\n\nb>=1', '\na']],
  ['its dialect', 'python', ['k = v ; c\n', 'k = "v"\n', '[S]\n', 'k = a \\\n'], ['v', '"v"', 'a # b', 'a\n[b]\nc=1']],
])('configparser reads the value that is set in %s, and the rest as before', ([, dialect, entries, values]) => {
  const properties = { path: 'a.ini', dialect, section: 's', key: 'k' };
  const samples = convergeSamples(
    iniFile([...SHARED, ...FRAME, ...entries]),
    fc.constantFrom(...values),
    properties,
    500,
  );
  const read = readInPython(
    CONFIGPARSER,
    samples.flatMap(({ before, after }) => [before, after]),
  );
  for (const [index, sample] of samples.entries()) {
    const [before, after] = [read[2 * index], read[2 * index + 1]];
    expect(after, JSON.stringify(sample)).toEqual({ ...before, s: { ...before.s, k: sample.value } });
  }
});

test('git reads the values that are set, and the rest as before', async ({ folder }) => {
  const files = iniFile([
    ...['\tk = v\n', 'K=v#c\n', '\tk = "a;b" c ; d\n', '\tk = a\\\nz = 2\n', '\tz = a\\\n\tk = v\n', '\tz = 1 # c\\\n'],
    ...['\tk = a\\\n# c\n', '\tz = "a\\\n b"\n', '\t\tz = 3\n', '\tz = a\\\n\n', '[S]\n', '[s "k"]\n', '\tz = a\\\\\n'],
  ]);
  const value = joined(['v', ' ', '#', ';', "'", 'a"', '\\', '\t', '\nv'], 4);
  const samples = convergeSamples(
    files,
    fc.array(value, { maxLength: 3 }),
    { path: '.gitconfig', section: 's', key: 'k' },
    60,
  );
  const read = async (text) => {
    const listed = execFileSync('git', ['config', '--list', '--null', '--file', await folder.write('config', text)]);
    const entries = listed.toString().split('\0');
    const isOwn = (entry) => entry.startsWith('s.k\n');
    return { values: entries.filter(isOwn).map((it) => it.slice(4)), others: entries.filter((it) => !isOwn(it)) };
  };
  for (const sample of samples) {
    const { others } = await read(sample.before);
    expect(await read(sample.after), JSON.stringify(sample)).toEqual({ values: sample.value, others });
  }
});

const MISREAD = [
  ...[
    '22:22',
    '1:2:3.5',
    'yes',
    'No',
    'ON',
    'off',
    'y',
    'n',
    '0755',
    '0b1',
    '0x_f',
    '1_000',
    '1e3',
    '1.0e+3',
    '1_.',
    '.5',
  ],
  ...['2024-01-02', '2024-1-2 03:04:05', '2001-12-14t21:59:43.10-05:00', '<<', '=', '~', '.NaN', '-.inf', '+1'],
];

test('PyYAML reads the value that is set, and the rest as before', () => {
  const text = fc.oneof(
    fc.constantFrom(...MISREAD, 'a\nb\n', 'a?', 'a\u0085b', '\u2028', '\u007f'),
    joined([...'019:._-+exob<=~ '], 5),
  );
  const scalar = fc.oneof({ arbitrary: text, weight: 5 }, fc.constantFrom(1e21, 1e-7, 1.5, true, null));
  const values = fc.oneof(scalar, fc.array(scalar, { maxLength: 2 }), fc.dictionary(text, scalar, { maxKeys: 2 }));
  const files = fc.constantFrom(
    ...['m: { z: 1 }\n', 'm:\n  k: 1', 'm:\n  k: 22:22\n  z: no\n', 'm:\n  k: [0755]\n', 'm:\n  k: 1\n  k: 2\n'],
    ...['b: &b { k: yes, z: on }\nm:\n  <<: *b\n', 'b: &b { k: 1_000, z: 0755 }\nm: *b\n'],
    'a: &a { m: { k: 1, z: off } }\n<<: *a\n',
  );
  const samples = convergeSamples(files, values, { path: 'a.yaml', key: 'm.k' }, 400);
  const read = readInPython(
    'from yaml import safe_load as read',
    samples.flatMap(({ before, after }) => [before, after]),
  );
  for (const [index, sample] of samples.entries()) {
    const [before, after] = [read[2 * index], read[2 * index + 1]];
    expect(after, JSON.stringify(sample)).toEqual({ ...before, m: { ...before.m, k: sample.value } });
  }
});
