import { expect, test } from 'vitest';
import { toMap, toPlain } from '#shared/value/plain';
import { changeLine, findLine } from './single-line';
import { revertLine } from './revert';

const withDefaults = (properties) => ({ matches: 'one', ...properties });

/** Sets the instance, and proposes its revert from the states as the history does. */
function setAndRevert(text, given) {
  const desired = { path: 'file', ...given };
  const before = findLine(text, withDefaults(desired));
  const { text: after, losses } = changeLine(text, withDefaults(desired), '');
  const adjusted = revertLine({
    properties: toMap({ ...desired, ...before, _exist: before !== undefined }),
    restored: ['line'],
    desired: toMap(desired),
    before: toMap(before ?? {}),
    after: toMap(findLine(after, withDefaults(desired)) ?? {}),
    items: losses,
    wasCreated: !before,
    wasRemoved: desired._exist === false,
    folder: '/site',
  });
  return { ...adjusted, after, properties: adjusted.properties && toPlain(adjusted.properties) };
}

const PORT = { pattern: '^Port', line: 'Port (2)' };

test.each([
  ['only the added line is removed', 'a\n', PORT],
  ['the replaced line comes back in its place', 'Port 1\na\n', PORT],
  ['a line that does not match the pattern is replaced too', 'Port 1\na\n', { ...PORT, line: '#' }],
  ['of equal lines, the one that was replaced comes back', 'Port 1\na\nPort 1\n', { ...PORT, matches: 'last' }],
])('%s, and a line that someone added stays', (_name, before, desired) => {
  const { after, properties, unrestorable } = setAndRevert(before, desired);
  expect(unrestorable).toBeUndefined();
  expect(properties.path).toMatch(/site.file$/);
  expect(changeLine(`${after}Port 22\n`, withDefaults(properties), '').text).toBe(`${before}Port 22\n`);
});

test('a removed line comes back without replacing another, and its place is said to be lost', () => {
  const { properties, unrestorable } = setAndRevert('Port 1\na\n', { pattern: '^Port', _exist: false });
  expect(changeLine('a\nPort 22\n', withDefaults(properties), '').text).toBe('a\nPort 22\nPort 1\n');
  expect(unrestorable).toMatch(/where the line stood/);
});

test.each([{ matches: 'all' }, { _exist: false }])('several lines that went cannot come back: %j', (desired) => {
  expect(setAndRevert('Port 1\nPort 3\n', { ...PORT, ...desired })).toMatchObject({
    properties: undefined,
    unrestorable: expect.stringContaining('Several lines'),
  });
});

test('a removed block whose lines are secret does not come back empty', () => {
  const properties = toMap({ path: 'file', marker: 'm' });
  expect(revertLine({ properties, desired: properties, items: [], wasRemoved: true })).toEqual({
    unrestorable: expect.stringContaining('without its lines'),
  });
});
