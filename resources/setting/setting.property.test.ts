import fc from 'fast-check';
import { awkwardFile, someOf, STRAY } from '#testing/awkward-text';
import { checkEditProperties } from '#testing/edit-properties';
import { test } from '#testing/test';
import { asTextFile } from '../disk/text-file';
import { jsonFormat } from './structured-format';

const wanting = (...values) => fc.constantFrom(...values.map((value) => ({ value })), { _exist: false });
const casesOf = (texts, wanted, keys, later, ignored?) =>
  fc
    .tuple(texts, wanted)
    .chain(([text, each]) =>
      awkwardFile(text, later, ignored).map((file) => ({ ...file, properties: { ...keys, ...each } })),
    );

const iniOthers = someOf([
  ...['', `; r${STRAY}sum${STRAY}`, 'a  =  café ; why', 'twice=1\ntwice=2', 'b[] = 1', 'c: 1', 'dir = C:\\temp\\'],
  ...['d = 1 \\\n# off\n  --on', 'e =\n  1\n\n  2', 'f = "1\n2"', '[t]\ng=1\n[s]'],
]);
const iniOwn = fc.constantFrom(
  ...[[], ['mine=1'], ['mine : "1" ; mine'], ['Mine = 1'], ['mine=1', 'x=1', 'mine=2'], ['mine=', 'mine=1']],
  ...[['mine = 1 \\\n; mine\n  mine'], ['mine =\n\tmine 1\n\tmine 2'], ['mine = "1\nmine"'], [`mine=${STRAY}`]],
);
const ini = casesOf(
  fc
    .tuple(iniOthers, iniOwn, iniOthers)
    .map(([above, own, below]) => ['[s]', ...above, 'later=1', ...own, ...below].join('\n')),
  wanting('é', 2, '', 'a\nmine', ['mine 2', 'mine 3']),
  { path: 'a.ini', section: 's', key: 'mine' },
  ['later=1', 'later=2'],
);

const jsonOthers = someOf([`"a":  "r${STRAY}" `, '"b": /* why */ 1.50', '"c": [1,2]', '"d": 1,\n  "d": 2', '"é": {}']);
const jsonOwn = someOf(['"mine": 1', '"mine" : [ "1", /* mine */ 2 ]', `"mine": {\n    "mine": "${STRAY}" }`]);
const json = casesOf(
  fc
    .tuple(jsonOthers, jsonOwn, jsonOthers)
    .map(([above, own, below]) => `// top\n{\n  ${[...above, '"later": 1', ...own, ...below].join(',\n  ')}\n}`),
  wanting('é', 2, null),
  { path: 'a.json', key: 'mine' },
  ['"later": 1', '"later": 2'],
  /,/g,
).map((each) => ({
  ...each,
  // Where the later edit is on the line whose comma changed, the old value comes back in the usual layout.
  meaning: (bytes) => jsonFormat.read(asTextFile(bytes).text),
}));

const yamlOthers = someOf([
  `# r${STRAY}`,
  'a:   no # why',
  'b: |\n  café',
  'c: &c [1]\nd: *c',
  'e: 1\ne: 2',
  '<<: { f: 0755 }',
]);
const yamlOwn = someOf(['mine: 22:22', "mine:  'a' # mine", 'mine:\n- mine\n- mine # why', `mine: >\n  mine ${STRAY}`]);
const yaml = casesOf(
  fc
    .tuple(yamlOthers, yamlOwn, yamlOthers)
    .map(([above, own, below]) => ['# top', ...above, 'later: 1', ...own, ...below].join('\n')),
  wanting('22:22', 'é', 'mine\nmine', ['mine'], { mine: 'on' }),
  { path: 'a.yaml', key: 'mine' },
  ['later: 1', 'later: 2'],
);

test.for([
  ['a.ini', ini],
  ['a.json', json],
  ['a.yaml', yaml],
])('a Setting in %s and its revert change nothing else', { timeout: 120_000 }, async ([path, cases], { folder }) => {
  await checkEditProperties(folder, { type: 'Setting', path, cases, numRuns: 30 });
});
