import fc from 'fast-check';
import { awkwardFile, someOf, STRAY } from '#testing/awkward-text';
import { checkEditProperties } from '#testing/edit-properties';
import { test } from '#testing/test';

const others = someOf([
  '',
  '',
  `# r${STRAY}sum${STRAY}`,
  'café',
  '\t a  ',
  'twice',
  'twice',
  'b \\',
  '# BEGIN x\n# END x',
]);
const own = someOf(['mine=1', '#mine=0', `mine=${STRAY}`, 'mine=1', '# BEGIN mine\nold mine\nmine too\n  # END mine']);
const instances = fc.constantFrom(
  { line: 'mine=2' },
  { line: 'mine=2', after: 'later' },
  { line: 'mine=é', before: 'twice|café' },
  ...['one', 'first', 'last', 'all'].map((matches) => ({ line: 'mine=$1', pattern: '^#?mine=', matches })),
  { pattern: 'mine=', _exist: false },
  { marker: 'mine', block: 'new mine\nmine too' },
  { marker: 'mine', _exist: false },
);

const cases = fc.tuple(others, own, others, instances).chain(([above, own, below, instance]) =>
  awkwardFile(['top', ...above, 'later=1', ...own, ...below].join('\n'), ['later=1', 'later=2']).map((file) => ({
    ...file,
    properties: { path: 'file', ...instance },
  })),
);

test('a Line and its revert change nothing else', { timeout: 120_000 }, async ({ folder }) => {
  await checkEditProperties(folder, { type: 'Line', path: 'file', cases });
});
